-- Edits the open file as a person would, and prints what Neovim then shows.

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), "no " .. what)
end

local function say(line)
  io.stdout:write(line, "\n")
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
end

local function session()
  await("diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  say(("diagnostic at %d:%d: %s"):format(found.lnum, found.col, found.message:match("[^\n]*")))

  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  vim.lsp.buf.hover()
  await("hover", floating_text)
  say("hover: " .. floating_text():match("[^\n]*::[^\n]*"))

  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  await("fix", function() return #vim.diagnostic.get(0) == 0 end)
  say("fixed: " .. vim.api.nvim_get_current_line())
end

local succeeded, failure = pcall(session)
if not succeeded then
  say(failure)
end
vim.cmd("qall!")

//! Derivation trees and traces as text, LaTeX and HTML.

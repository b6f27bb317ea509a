data Same (a :: k) (b :: k)

-- A variable comes after those that its kind mentions.
early :: forall a k (b :: k). Same a b -> ()
early _ = ()

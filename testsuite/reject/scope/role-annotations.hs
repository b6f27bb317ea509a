{-# LANGUAGE RoleAnnotations #-}
type role Box plain
data Box a

type role Maybe nominal

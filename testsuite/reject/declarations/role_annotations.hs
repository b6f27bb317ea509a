{-# LANGUAGE RoleAnnotations, TypeFamilies #-}
module RoleAnnotations where

type family Index a

type role Box phantom
data Box a = Box a

type role Outer representational
data Outer a = Outer (Inner a)
data Inner a = Inner (Outer a) (Index a)

type role Pair nominal
data Pair a b = Pair a b

type role Name nominal
type Name a = a

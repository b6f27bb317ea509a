//! Files, packages, the import graph and the driver that checks them.

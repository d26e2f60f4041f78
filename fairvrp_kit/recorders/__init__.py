"""The files that a researcher may ask a search for, beside its result: a certificate, the tree, and a node's LP."""

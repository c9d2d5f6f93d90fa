"""The entity descriptions that bindings and assemblies become."""

"""The UMKa200 reader protocol, version 2.3, with its ADM20 commands."""

"""Device models on real sockets and ptys.

They share no code with the integration, so that a misreading of a specification
cannot cancel itself out.
"""

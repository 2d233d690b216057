"""Makes the API reference from the engine's source, which reads the same whether or not the core is compiled."""

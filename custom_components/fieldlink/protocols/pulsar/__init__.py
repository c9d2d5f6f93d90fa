"""The Pulsar IoT receiver's protocol."""

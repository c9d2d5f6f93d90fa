"""The protocol of Pulsar's IoT receiver and wired meters."""

"""Ways to reach a device. Nothing here imports Home Assistant.

- An *endpoint* is a port's path or URL. `port` opens it: serial, TCP, UDP, HID or CAN.
- A *connection* keeps one port open, and opens it again when it is lost.
- A *line* is a polled connection. The *pool* shares one between its devices.
- A *station* is one device's handle on a line. An *exchange* is a request and reply.
- A *cause* is why a request went unanswered, as far as the *shape* of the bytes tells.
- A *remote* port is the serial port of a logger, which is there only during its calls.
- A *listener* waits for devices that call us.
"""

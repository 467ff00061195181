"""A relay client on OpenSSL: sends the DSO messages given in hexadecimal, and prints each reply.

usage: relay_peer.py SERVER PORT SOURCE IDENTITY|- TLSv1_2|TLSv1_3 leave|stall MESSAGE...
"""

import socket
import ssl
import struct
import sys

server, port, source, identity, version, afterwards, *messages = sys.argv[1:]
context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
context.check_hostname = False
context.verify_mode = ssl.CERT_NONE
context.maximum_version = ssl.TLSVersion[version]
if identity != "-":
    context.load_cert_chain(identity)

plain = socket.socket()
plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
plain.settimeout(30)
plain.bind((source, 0))
try:
    plain.connect((server, int(port)))
    connection = context.wrap_socket(plain, suppress_ragged_eofs=False)
    replies = connection.makefile("rb")
    for message in map(bytes.fromhex, messages):
        connection.sendall(struct.pack("!H", len(message)) + message)
        (length,) = struct.unpack("!H", replies.read(2))
        print(replies.read(length).hex(), flush=True)
except (OSError, struct.error) as error:
    print("ended:", repr(error))
    sys.exit()
if afterwards == "stall":
    print("stalling", flush=True)
    sys.stdin.read()

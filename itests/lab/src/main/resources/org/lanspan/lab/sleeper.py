"""A host that can sleep: an echo server, and a network card that listens for a magic packet.

usage: sleeper.py INTERFACE PORT MAGIC_HEX SECONDS_TO_WAKE
Each line on standard input puts it to sleep.
"""
import socket
import subprocess
import sys
import threading
import time

interface, port, magic, delay = sys.argv[1], int(sys.argv[2]), bytes.fromhex(sys.argv[3]), float(sys.argv[4])
DEAF_AND_MUTE = "add table netdev asleep" + "".join(
    f"; add chain netdev asleep {hook} {{ type filter hook {hook} device {interface} priority 0; policy drop; }}"
    for hook in ("ingress", "egress")
)


def serve(server):
    while True:
        with server.accept()[0] as connection:
            connection.sendall(b"hello\n")


server = socket.create_server(("::", port), family=socket.AF_INET6, dualstack_ipv6=True)
threading.Thread(target=serve, args=(server,), daemon=True).start()
print("serving", flush=True)
for number, _ in enumerate(sys.stdin, 1):
    # A packet socket for all protocols hears what the firewall then drops.
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(3)) as card:
        subprocess.run(["nft", DEAF_AND_MUTE], check=True)
        print("asleep", number, flush=True)
        while magic not in card.recv(2048):
            pass
    print("magic packet", number, flush=True)
    time.sleep(delay)
    subprocess.run(["nft", "delete table netdev asleep"], check=True)
    print("awake", number, flush=True)

"""python-zeroconf as a device or as a browser, until it is told to stop.

zeroconf_peer.py publish INSTANCE TYPE PORT HOST ADDRESS [KEY=VALUE]...
zeroconf_peer.py browse TYPE
"""
import ipaddress
import signal
import sys

from zeroconf import IPVersion, ServiceBrowser, ServiceInfo, ServiceStateChange, Zeroconf


def publish(instance, service, port, host, address, *txt):
    address = ipaddress.ip_address(address)
    peer = Zeroconf(ip_version=IPVersion.V4Only if address.version == 4 else IPVersion.V6Only)
    peer.register_service(
        ServiceInfo(
            f"{service}.local.",
            f"{instance}.{service}.local.",
            port=int(port),
            server=f"{host}.local.",
            addresses=[address.packed],
            properties=dict(pair.split("=", 1) for pair in txt),
        )
    )
    return peer


def browse(service):
    def changed(zeroconf, service_type, name, state_change):
        if state_change is ServiceStateChange.Removed:
            print("removed", name, flush=True)
        elif info := zeroconf.get_service_info(service_type, name):
            print("resolved", name, info.server, info.port, *info.parsed_addresses(), flush=True)

    peer = Zeroconf()
    ServiceBrowser(peer, f"{service}.local.", handlers=[changed])
    return peer


signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
running = {"publish": publish, "browse": browse}[sys.argv[1]](*sys.argv[2:])
print("running", flush=True)
signal.sigwait([signal.SIGTERM])
running.close()

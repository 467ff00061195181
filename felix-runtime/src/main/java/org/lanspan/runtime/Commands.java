package org.lanspan.runtime;

import java.util.List;

/** Every command, in the order of the help. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    return List.of(
        new DemoCommand(),
        new RunCommand(),
        new CheckCommand(),
        new IdentityCommand(),
        new RemoteCommand("reload", "", "Read the file again and apply what changed"),
        new RemoteCommand("status", "", "Show links, zones, listeners, counters and problems"),
        new RemoteCommand(
            "browse", "[TYPE]", "List the services on every link; TYPE is like _ipp._tcp"),
        new RemoteCommand(
            "why",
            "NAME",
            "Say whether a client can see a service, and what decides",
            Flag.required("--from", "ADDRESS", "The client's address, or its link's name")),
        new ClientCommand(
            "watch",
            "NAME [TYPE]",
            "Subscribe by DNS Push, and print changes as they come",
            List.of("push"),
            Flag.one("--server", "HOST[:PORT]", "The Push server, in place of looking for it"),
            Flag.one("--resolver", "ADDR[:PORT]", "Where to look; default /etc/resolv.conf"),
            Flag.one("--certificate", "FILE", "Accept only the key of this certificate"),
            Flag.one("--ca", "FILE", "Accept certificates from these issuers"),
            Flag.one("--count", "N", "Exit after this many changes"),
            Flag.STATE,
            Flag.JSON),
        new RemoteCommand(
            "hncp start",
            "IFACE=ZONE...",
            "Serve the links that hnetd names, in place of its last ones",
            new Flag(
                "--address",
                "-a",
                "ADDR",
                Flag.Times.AT_MOST_ONCE,
                "Where hnetd forwards their zones; default 127.0.0.2"),
            new Flag("--port", "-p", "PORT", Flag.Times.AT_MOST_ONCE, "The port there; default 54"),
            new Flag("--ipv4", "-4", "", Flag.Times.AT_MOST_ONCE, "Ignored, as by ohybridproxy"),
            new Flag("--ipv6", "-6", "", Flag.Times.AT_MOST_ONCE, "Ignored, as by ohybridproxy")),
        new RemoteCommand("hncp stop", "", "Stop serving the links that hnetd named"),
        new RemoteCommand("srp list", "", "List the hosts and services registered by SRP"),
        new RemoteCommand("srp release", "NAME", "Free a registered host or instance name"),
        new ClientCommand(
            "srp register",
            "[NAME TYPE PORT [KEY=VALUE]...]",
            "Register this host, and a service, by SRP until stopped",
            List.of("srp"),
            Flag.one("--host", "LABEL", "The host name; default this machine's"),
            Flag.many(
                "--address", "ADDR", "An address; default the one that reaches the registrar"),
            Flag.many("--subtype", "LABEL", "A subtype of the service, such as _universal"),
            Flag.one("--server", "ADDR:PORT", "The registrar; default found by DNS"),
            Flag.toggle("--tls", "Speak TLS to --server"),
            Flag.one("--resolver", "ADDR:PORT", "Where to ask; default from /etc/resolv.conf"),
            Flag.one("--zone", "ZONE", "The registration domain; default found by DNS"),
            Flag.one("--lease", "SECONDS", "The lease to ask for; default 7200"),
            Flag.one("--key", "FILE", "The key, made if absent; default in the state folder"),
            Flag.one("--wake-mac", "MAC", "With --once: have the sleep proxy wake this interface"),
            Flag.one("--wake-password", "HEX", "The Wake-on-LAN password, such as a1:b2:c3:d4"),
            Flag.toggle("--show-key", "Print the public key and exit"),
            Flag.toggle("--once", "Register and exit, leaving the lease to run out"),
            Flag.STATE),
        new RemoteCommand("bundle list", "", "List the bundles, their versions and their updates"),
        new BundleUpdateCommand(),
        new RemoteCommand("bundle rollback", "NAME...", "Return bundles to their previous version"),
        new BundleResetCommand(),
        new RemoteCommand("bundle stop", "NAME", "Stop a bundle until the next start"),
        new RemoteCommand("bundle start", "NAME", "Start a stopped bundle"));
  }
}

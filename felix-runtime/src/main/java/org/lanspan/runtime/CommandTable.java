package org.lanspan.runtime;

import java.util.List;

/** Every command, in the order of the help. */
final class CommandTable {
  private CommandTable() {}

  static List<CliCommand> all() {
    return List.of(
        new DemoCommand(),
        new RunCommand(),
        new CheckCommand(),
        new IdentityCommand(),
        new InstanceCommand("reload", "", "Read the file again and apply what changed"),
        new InstanceCommand("status", "", "Show links, zones, listeners, counters and problems"),
        new InstanceCommand(
            "browse", "[TYPE]", "List the services on every link; TYPE is like _ipp._tcp"),
        new InstanceCommand(
            "why",
            "NAME",
            "Say whether a client can see a service, and what decides",
            CommandFlag.required("--from", "ADDRESS", "The client's address, or its link's name")),
        new StandaloneCommand(
            "watch",
            "NAME [TYPE]",
            "Subscribe by DNS Push, and print changes as they come",
            List.of("push"),
            CommandFlag.one(
                "--server", "HOST[:PORT]", "The Push server, in place of looking for it"),
            CommandFlag.one("--resolver", "ADDR[:PORT]", "Where to look; default /etc/resolv.conf"),
            CommandFlag.one("--certificate", "FILE", "Accept only the key of this certificate"),
            CommandFlag.one("--ca", "FILE", "Accept certificates from these issuers"),
            CommandFlag.one("--count", "N", "Exit after this many changes"),
            CommandFlag.STATE,
            CommandFlag.JSON),
        new InstanceCommand(
            "hncp start",
            "IFACE=ZONE...",
            "Serve the links that hnetd names, in place of its last ones",
            new CommandFlag(
                "--address",
                "-a",
                "ADDR",
                CommandFlag.Times.AT_MOST_ONCE,
                "Where hnetd forwards their zones; default 127.0.0.2"),
            new CommandFlag(
                "--port",
                "-p",
                "PORT",
                CommandFlag.Times.AT_MOST_ONCE,
                "The port there; default 54"),
            new CommandFlag(
                "--ipv4", "-4", "", CommandFlag.Times.AT_MOST_ONCE, "Ignored, as by ohybridproxy"),
            new CommandFlag(
                "--ipv6", "-6", "", CommandFlag.Times.AT_MOST_ONCE, "Ignored, as by ohybridproxy")),
        new InstanceCommand("hncp stop", "", "Stop serving the links that hnetd named"),
        new InstanceCommand("srp list", "", "List the hosts and services registered by SRP"),
        new InstanceCommand("srp release", "NAME", "Free a registered host or instance name"),
        new StandaloneCommand(
            "srp register",
            "[NAME TYPE PORT [KEY=VALUE]...]",
            "Register this host, and a service, by SRP until stopped",
            List.of("srp"),
            CommandFlag.one("--host", "LABEL", "The host name; default this machine's"),
            CommandFlag.many(
                "--address", "ADDR", "An address; default the one that reaches the registrar"),
            CommandFlag.many("--subtype", "LABEL", "A subtype of the service, such as _universal"),
            CommandFlag.one("--server", "ADDR:PORT", "The registrar; default found by DNS"),
            CommandFlag.toggle("--tls", "Speak TLS to --server"),
            CommandFlag.one(
                "--resolver", "ADDR:PORT", "Where to ask; default from /etc/resolv.conf"),
            CommandFlag.one("--zone", "ZONE", "The registration domain; default found by DNS"),
            CommandFlag.one("--lease", "SECONDS", "The lease to ask for; default 7200"),
            CommandFlag.one(
                "--key", "FILE", "The key, made if absent; default in the state folder"),
            CommandFlag.one(
                "--wake-mac", "MAC", "With --once: have the sleep proxy wake this interface"),
            CommandFlag.one(
                "--wake-password", "HEX", "The Wake-on-LAN password, such as a1:b2:c3:d4"),
            CommandFlag.toggle("--show-key", "Print the public key and exit"),
            CommandFlag.toggle("--once", "Register and exit, leaving the lease to run out"),
            CommandFlag.STATE),
        new InstanceCommand(
            "bundle list", "", "List the bundles, their versions and their updates"),
        new BundleUpdateCommand(),
        new InstanceCommand(
            "bundle rollback", "NAME...", "Return bundles to their previous version"),
        new BundleResetCommand(),
        new InstanceCommand("bundle stop", "NAME", "Stop a bundle until the next start"),
        new InstanceCommand("bundle start", "NAME", "Start a stopped bundle"));
  }
}

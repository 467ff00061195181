package org.lanspan.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.net.Family;

/** A machine in a lab, with its own network stack, host name, /run, /dev/shm and resolv.conf. */
public final class Host {
  /** The namespaces last as long as this script, which waits on its standard input. */
  private static final String BOOT =
      """
      set -e
      echo "$1" >/proc/sys/kernel/hostname
      mount -t sysfs sysfs /sys
      # Where resolv.conf is a link into /run, the new /run takes it away, which does as well.
      [ ! -e /etc/resolv.conf ] || mount --bind "$2" /etc/resolv.conf
      mount -t tmpfs tmpfs /run
      mount -t tmpfs tmpfs /dev/shm
      cd /proc/sys/net/ipv6/conf
      echo 0 >all/accept_dad
      echo 0 >default/accept_dad
      echo 0 >default/router_solicitations
      echo 1 >default/addr_gen_mode
      ip link set lo up
      echo booted
      exec cat
      """;

  /** How a command ended. */
  public record Result(int status, String output, String errors) {}

  private final Lab lab;
  private final String name;
  private final Program holder;

  Host(Lab lab, String name) {
    this.lab = lab;
    this.name = name;
    Path log = lab.newPath(name + "-boot.log");
    String resolver = lab.write(name + "-resolv.conf", "nameserver 127.0.0.1\n").toString();
    List<String> boot =
        List.of("unshare", "--net", "--mount", "--uts", "sh", "-c", BOOT, "sh", name, resolver);
    holder = lab.own(new Program(boot, Redirect.appendTo(log.toFile()), log)).awaitLog("booted");
  }

  public Lab lab() {
    return lab;
  }

  public String name() {
    return name;
  }

  /** Joins the link as its host {@code number}, in both families. */
  public Host join(Link link, int number) {
    return join(link, number, Family.values());
  }

  /**
   * Joins through an interface named like the link. Host 1 of a link is the others' default route;
   * it forwards nothing until told to {@link #route}, and has no default route itself.
   */
  public Host join(Link link, int number, Family... families) {
    String device = link.name();
    link.plug(this, holder.pid());
    List<String> steps = new ArrayList<>(List.of("link set " + device + " up"));
    for (Family family : families) {
      if (family == Family.IPV4) {
        steps.add("address add %s/24 dev %s".formatted(link.v4(number), device));
      } else {
        steps.add("address add fe80::%d/64 dev %s".formatted(number, device));
        steps.add("address add %s/64 dev %s".formatted(link.v6(number), device));
      }
      if (number != 1) {
        String router = family == Family.IPV4 ? link.v4(1) : link.v6(1);
        steps.add("route replace default via %s dev %s".formatted(router, device));
      }
    }
    ip(steps.toArray(String[]::new));
    link.awaitCarrier();
    return this;
  }

  /** Forwards unicast between its links, in both families. */
  public void route() {
    run(
        "sh",
        "-c",
        "cd /proc/sys/net && echo 1 >ipv4/ip_forward && echo 1 >ipv6/conf/all/forwarding");
  }

  /** Runs {@code ip} commands, each written without the word {@code ip}. */
  public void ip(String... commands) {
    run("ip", "-batch", lab.write(name + ".ip", String.join("\n", commands) + "\n").toString());
  }

  /** Drops the arriving packets that an nftables expression matches, until the result is closed. */
  public DropRule drop(String match) {
    return new DropRule(this, match);
  }

  /** Runs a command that must succeed, and gives its standard output. */
  public String run(String... command) {
    Result result = attempt(command);
    if (result.status() != 0) {
      throw new IllegalStateException(name + ": " + String.join(" ", command) + ": " + result);
    }
    return result.output();
  }

  /** Runs a command to its end. */
  public Result attempt(String... command) {
    Path output = lab.newPath("output");
    Path errors = lab.newPath("errors");
    try (Program program = new Program(inside(command), Redirect.to(output.toFile()), errors)) {
      int status = program.awaitExit();
      return new Result(
          status,
          new String(Unchecked.get(() -> Files.readAllBytes(output)), UTF_8),
          program.log());
    } finally {
      Unchecked.run(() -> Files.deleteIfExists(output));
      Unchecked.run(() -> Files.deleteIfExists(errors));
    }
  }

  /** Starts a program, whose output goes to a log with that label. */
  public Program start(String label, String... command) {
    Path log = logFor(label);
    return lab.own(new Program(inside(command), Redirect.appendTo(log.toFile()), log));
  }

  public Program start(String label, Redirect output, String... command) {
    return lab.own(new Program(inside(command), output, logFor(label)));
  }

  private Path logFor(String label) {
    return lab.newPath(name + "-" + label + ".log");
  }

  private List<String> inside(String... command) {
    List<String> all =
        new ArrayList<>(
            List.of("nsenter", "--target=" + holder.pid(), "--net", "--mount", "--uts"));
    all.addAll(List.of(command));
    return all;
  }
}

package org.lanspan.dns.internal.zone;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.net.Addresses;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.wire.Names;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;

/**
 * Writes the file that tells this machine's resolver which zones to forward to the DNS server, and
 * at what address. The file outlasts this bundle, so that replacing it does not disturb the
 * resolver.
 */
public final class ForwardingListFile implements Cancellable {
  /** The system property that names the file. */
  public static final String PROPERTY = "org.lanspan.zones";

  static final long PERIOD_MILLIS = 2000;

  private static final Logger LOG = LoggerFactory.getLogger(ForwardingListFile.class);

  private final Scheduler clock;
  private final Worker.Lane lane;
  private final Path file;
  private final Supplier<String> source;
  private Cancellable timer;
  private String written = "";
  private boolean failing;

  public ForwardingListFile(Scheduler clock, Worker worker, Path file, Supplier<String> source) {
    this.clock = clock;
    this.lane = worker.lane("zone_file", 1);
    this.file = file;
    this.source = source;
    timer = clock.after(PERIOD_MILLIS, this::poll);
  }

  /** Of the domain, only the server's own names are listed: the resolver may have others there. */
  public static String text(DnsSettings settings, Collection<Name> apexes) {
    StringBuilder text = new StringBuilder("lanspan-zones 1\n");
    Optional<InetSocketAddress> server =
        settings.listen().stream()
            .map(ForwardingListFile::reachable)
            .min(Comparator.comparing(endpoint -> !endpoint.getAddress().isLoopbackAddress()));
    if (server.isEmpty() || apexes.isEmpty()) {
      return text.toString();
    }
    String domain = Names.text(settings.domain());
    Set<String> zones = new TreeSet<>();
    zones.add("_dns-sd._udp." + domain);
    zones.add(Names.text(settings.hostname()));
    apexes.forEach(apex -> zones.add(Names.text(apex)));

    text.append("server ").append(Addresses.text(server.get().getAddress()));
    text.append(' ').append(server.get().getPort()).append("\ndomain ").append(domain).append('\n');
    zones.forEach(zone -> text.append("zone ").append(zone).append('\n'));
    return text.toString();
  }

  @Override
  public void cancel() {
    timer.cancel();
    lane.close();
  }

  private static InetSocketAddress reachable(InetSocketAddress endpoint) {
    InetAddress address = endpoint.getAddress();
    if (!address.isAnyLocalAddress()) {
      return endpoint;
    }
    String loopback = address.getAddress().length == 4 ? "127.0.0.1" : "::1";
    return new InetSocketAddress(Addresses.parse(loopback), endpoint.getPort());
  }

  private void poll() {
    timer = clock.after(PERIOD_MILLIS, this::poll);
    String text = source.get();
    if (!text.equals(written)) {
      lane.submit(() -> write(text), this::succeeded, this::failed);
    }
  }

  private String write(String text) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    Files.move(Files.writeString(next, text), file, ATOMIC_MOVE);
    return text;
  }

  private void succeeded(String text) {
    written = text;
    failing = false;
  }

  private void failed(Exception cause) {
    if (!failing) {
      LOG.warn("cannot list the zones for the resolver in {}: {}", file, cause.toString());
    }
    failing = true;
  }
}

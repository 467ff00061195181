package org.lanspan.lab.load;

import java.io.BufferedReader;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.Program;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.scripted.PushClient;

/**
 * Subscribers to {@code _ipp._tcp.iot.home.arpa} and a device that announces to them, in one
 * process so that one clock times the whole way.
 */
public final class PushSubscribers implements AutoCloseable {
  /** Keeps 500 subscribers within the limit for each address. */
  private static final int ADDRESSES = 16;

  private final Program script;
  private final BufferedReader results;

  /** The host takes the addresses from 100 of the link upwards, and subscribes at host 1. */
  public PushSubscribers(Host host, Link link) {
    List<String> sources = IntStream.range(100, 100 + ADDRESSES).mapToObj(link::v4).toList();
    host.ip(
        sources.stream()
            .map(address -> "address replace %s/24 dev %s".formatted(address, link.name()))
            .toArray(String[]::new));
    List<String> mode = new ArrayList<>(List.of("measure"));
    mode.addAll(sources);
    script = host.start("crowd", Redirect.PIPE, PushClient.command(host, link.v4(1), mode));
    results = script.output();
  }

  /** Connects and subscribes until there are this many. */
  public void growTo(int subscribers) {
    ask("open " + subscribers);
  }

  /** Announces new services one by one, and gives each subscriber's delay for each, in ms. */
  public List<Double> announce(int services) {
    return Stream.of(ask("time " + services).split(" ", -1))
        .map(nanos -> Long.parseLong(nanos) / 1e6)
        .toList();
  }

  private String ask(String command) {
    script.writeLine(command);
    String line = Unchecked.get(() -> Objects.requireNonNullElse(results.readLine(), "ended"));
    if (line.equals("ended")) {
      throw new IllegalStateException("the subscribers failed:\n" + script.log());
    }
    return line;
  }

  @Override
  public void close() {
    script.close();
  }
}

package org.lanspan.lab.load;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.scripted.PushClient;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.Type;

/**
 * A host with many addresses, which floods host 1 of its link from each in turn. In a name, {@code
 * #} stands for the number of the request.
 */
public record FloodSource(Host host, Link link, List<String> sources) {
  /** A new host that has the addresses from {@code first} upwards. */
  public static FloodSource on(Link link, int first, int addresses) {
    Host host = link.host("flooder", first);
    List<String> sources = IntStream.range(first, first + addresses).mapToObj(link::v4).toList();
    host.ip(
        sources.stream()
            .map(address -> "address replace %s/24 dev %s".formatted(address, link.name()))
            .toArray(String[]::new));
    return new FloodSource(host, link, sources);
  }

  /** With only its first address. */
  public FloodSource alone() {
    return new FloodSource(host, link, sources.subList(0, 1));
  }

  /** With that many UDP ports for each address. */
  public FloodSource withPorts(int ports) {
    return new FloodSource(
        host, link, Collections.nCopies(ports, sources).stream().flatMap(List::stream).toList());
  }

  /** By UDP, each made larger by that many bytes of EDNS options. */
  public Flood queries(int count, String name, int type, int padding) {
    return start("queries", Lanspan.PORT, count, name, type, 0, padding);
  }

  public Flood signedQueries(int count, String name, int type) {
    return start("queries", Lanspan.PORT, count, name, type, ExtendedFlags.DO, 0);
  }

  /** Connections with 64 PTR queries each, whose answers are not read. */
  public Flood pipelines(int count, String name, int padding) {
    return start("pipelines", Lanspan.PORT, count, name, Type.PTR, 0, padding);
  }

  public Flood signedPipelines(int count, String name) {
    return start("pipelines", Lanspan.PORT, count, name, Type.PTR, ExtendedFlags.DO, 0);
  }

  /** Sends these messages round and round. */
  public Flood datagrams(int count, int perSecond, List<byte[]> messages) {
    String lines = messages.stream().map(HexFormat.of()::formatHex).collect(joining("\n"));
    return start("datagrams", Lanspan.PORT, count, host.lab().write("datagrams", lines), perSecond);
  }

  public Flood llqs(int count, String name) {
    return start("llqs", Lanspan.PORT, count, name);
  }

  /** Push sessions, each with that many PTR subscriptions, that then stop reading. */
  public Flood subscribers(int count, String name, int each) {
    return start("subscribers", PushClient.PORT, count, name, each);
  }

  /** Relay sessions that show the identity in this PEM file, and each ask for that link. */
  public Flood relayClients(int count, Path identity, int linkId) {
    return start("relay_clients", RemoteSite.RELAY_PORT, count, identity, linkId);
  }

  public Flood silentConnections(int count, int port) {
    return start("silent", port, count);
  }

  /** Connections that send the start, that much filler, and then a byte at a time. */
  public Flood drippingConnections(int count, int port, byte[] start, int filler) {
    return start("drip", port, count, HexFormat.of().formatHex(start), filler);
  }

  /** Connections that send a ClientHello and no more. */
  public Flood hellos(int count, int port) {
    return start("hellos", port, count);
  }

  /** The same, each made larger by that many bytes of key shares. */
  public Flood largeHellos(int count, int port, int padding) {
    return start("bloated_hellos", port, count, padding);
  }

  public Flood pages(int count, int port, String path) {
    return start("pages", port, count, path);
  }

  /** Announces services by mDNS, each on a host of its own. */
  public Flood services(int count, String instance, String type) {
    return start("services", "224.0.0.251", 5353, count, List.of(instance, type));
  }

  private Flood start(String kind, int port, int count, Object... arguments) {
    return start(kind, link.v4(1), port, count, List.of(arguments));
  }

  private Flood start(String kind, String server, int port, int count, List<Object> arguments) {
    Stream<Object> script = Stream.of(Prerequisites.PYTHON, "-IS", host.lab().resource("flood.py"));
    Stream<Object> common = Stream.of(kind, server, port, count, String.join(",", sources));
    Stream<Object> words = Stream.concat(Stream.concat(script, common), arguments.stream());
    return new Flood(host.start(kind, words.map(String::valueOf).toArray(String[]::new)));
  }
}

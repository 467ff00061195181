package org.lanspan.control.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.control.Json;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Addresses;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/**
 * A service instance as a link's cache knows it, in text that is safe to show.
 *
 * @param host empty if no SRV record was heard
 */
record Service(
    String link,
    String name,
    String type,
    String host,
    int port,
    List<String> addresses,
    List<String> txt) {
  /** What a service takes beyond its text, and each further string, as characters. */
  private static final int OVERHEAD = 120;

  private static final int STRING_OVERHEAD = 12;

  static Service of(Querier link, Name instance, boolean withTxt) {
    Optional<SRVRecord> srv = records(link, instance, Type.SRV, SRVRecord.class).findFirst();
    Name type = new Name(instance, 1);
    return new Service(
        link.linkName(),
        SafeText.of(Names.label(instance, 0)),
        Names.text(Names.move(type, Names.LOCAL, Name.root).orElse(type)),
        srv.map(record -> Names.text(record.getTarget())).orElse(""),
        srv.map(SRVRecord::getPort).orElse(0),
        srv.map(record -> addresses(link, record.getTarget())).orElse(List.of()),
        withTxt ? txt(link, instance) : List.of());
  }

  private static List<String> txt(Querier link, Name instance) {
    return records(link, instance, Type.TXT, TXTRecord.class)
        .flatMap(record -> record.getStringsAsByteArrays().stream())
        .filter(text -> text.length > 0)
        .map(SafeText::of)
        .toList();
  }

  static <R extends Record> Stream<R> records(Querier link, Name name, int type, Class<R> form) {
    return link.lookup(name, type).stream()
        .map(CachedRecord::record)
        .filter(form::isInstance)
        .map(form::cast);
  }

  static List<String> addresses(Querier link, Name host) {
    return Stream.of(Type.A, Type.AAAA)
        .flatMap(type -> records(link, host, type, Record.class))
        .map(record -> Addresses.text(Addresses.of(Rdata.of(record))))
        .toList();
  }

  int characters() {
    return OVERHEAD
        + name.length()
        + type.length()
        + host.length()
        + Stream.concat(addresses.stream(), txt.stream())
            .mapToInt(text -> STRING_OVERHEAD + text.length())
            .sum();
  }

  Json json() {
    return new Json()
        .with("link", link)
        .with("name", name)
        .with("type", type)
        .with("host", host)
        .with("port", port)
        .with("addresses", addresses)
        .with("txt", txt);
  }
}

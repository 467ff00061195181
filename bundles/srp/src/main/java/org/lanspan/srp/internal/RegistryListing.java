package org.lanspan.srp.internal;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.control.Json;
import org.lanspan.api.control.Table;
import org.lanspan.api.net.Addresses;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.srp.internal.registry.Lease;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.srp.internal.registry.RegisteredInstance;
import org.lanspan.srp.internal.registry.RegistrationDomains;
import org.lanspan.wire.Names;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;

/** A copy of the SRP registry, formatted as the table or JSON of {@code srp list}. */
record RegistryListing(List<RegisteredHost> hosts, long now) {
  RegistryListing {
    hosts = hosts.stream().sorted(Comparator.comparing(RegisteredHost::name)).toList();
  }

  List<String> lines() {
    if (hosts.isEmpty()) {
      return List.of("Nothing is registered.");
    }
    Table table = new Table().row("NAME", "LEASE", "KEY LEASE", "WHERE");
    for (RegisteredHost host : hosts) {
      String addresses = String.join(" ", addresses(host));
      row(
          table,
          RegistrationDomains.text(host.name()),
          host.lease(),
          addresses.isEmpty() ? "no usable address" : addresses);
      for (RegisteredInstance instance : host.instances()) {
        RegisteredInstance.Service service = instance.service();
        String port = service == null ? "" : "port " + service.srv().getPort();
        row(table, "  " + RegistrationDomains.text(instance.name()), instance.lease(), port);
      }
    }
    return table.lines();
  }

  Json json() {
    return new Json().with("hosts", hosts.stream().map(this::json).toList());
  }

  private void row(Table table, String name, Lease lease, String where) {
    String key = duration(left(lease.keyExpiresAt()));
    if (lease.running()) {
      table.row(name, duration(left(lease.expiresAt())), key, where);
    } else {
      table.row(name, "ended", key, "");
    }
  }

  private Json json(RegisteredHost host) {
    return json(host.name(), host.lease())
        .with("addresses", addresses(host))
        .with("source", Addresses.text(host.source()))
        .with("algorithm", host.key().getAlgorithm())
        .with("key", RegisteredHost.keyText(host.key()))
        .with("services", host.instances().stream().map(this::json).toList());
  }

  private Json json(RegisteredInstance instance) {
    Json json = json(instance.name(), instance.lease());
    RegisteredInstance.Service service = instance.service();
    if (service == null) {
      return json;
    }
    Stream<byte[]> txt =
        service.txt().stream().flatMap(each -> each.getStringsAsByteArrays().stream());
    Stream<Name> subtypes =
        service.browseNames().stream()
            .filter(name -> DnsSdName.kindOf(name) == DnsSdName.Kind.SUBTYPE);
    return json.with("port", service.srv().getPort())
        .with("txt", txt.filter(string -> string.length > 0).map(SafeText::of).toList())
        .with("subtypes", subtypes.map(name -> SafeText.of(Names.label(name, 0))).toList());
  }

  private Json json(Name name, Lease lease) {
    return new Json()
        .with("name", RegistrationDomains.text(name))
        .with("lease", lease.running() ? left(lease.expiresAt()) : 0)
        .with("key_lease", left(lease.keyExpiresAt()));
  }

  private long left(long end) {
    return Math.max(0, end - now + 999) / 1000;
  }

  private static List<String> addresses(RegisteredHost host) {
    return host.publishedAddresses().stream().map(Addresses::text).toList();
  }

  private static String duration(long seconds) {
    if (seconds < 120) {
      return seconds + " s";
    }
    long minutes = (seconds + 30) / 60;
    long hours = (minutes + 30) / 60;
    return minutes <= 180
        ? minutes + " min"
        : hours <= 48 ? hours + " h" : (hours + 12) / 24 + " d";
  }
}

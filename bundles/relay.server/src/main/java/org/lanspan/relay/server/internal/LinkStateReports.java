package org.lanspan.relay.server.internal;

import static org.lanspan.wire.relay.RelayTlvs.LINK_AVAILABLE;
import static org.lanspan.wire.relay.RelayTlvs.LINK_UNAVAILABLE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.relay.LinkId;
import org.lanspan.wire.relay.RelayTlvs;

/**
 * Sends one client a Link Available or Link Unavailable message for each change of its links
 * (§8.6).
 */
final class LinkStateReports {
  private final Map<Long, LinkState.Up> told = new HashMap<>();
  private final Consumer<byte[]> send;

  LinkStateReports(Consumer<byte[]> send) {
    this.send = send;
  }

  /** The links that the client has been told are available. */
  Set<Long> available() {
    return Set.copyOf(told.keySet());
  }

  /** The state is null for a link that is gone, or is no longer this client's. */
  void report(long id, @Nullable LinkState state) {
    LinkState.Up now = state instanceof LinkState.Up up ? up : null;
    LinkState.Up before = now == null ? told.remove(id) : told.put(id, now);
    // A link that was made again goes and comes, so that the client drops its cache.
    boolean continues = before != null && now != null && before.epoch() == now.epoch();
    for (Family family : Family.values()) {
      if (prefixes(before, family) != null && (!continues || prefixes(now, family) == null)) {
        send.accept(DsoMessage.unidirectional(new LinkId(family, id).as(LINK_UNAVAILABLE)));
      }
    }
    for (Family family : Family.values()) {
      List<Prefix> prefixes = prefixes(now, family);
      if (prefixes != null && !(continues && prefixes.equals(prefixes(before, family)))) {
        List<Tlv> tlvs = new ArrayList<>(List.of(new LinkId(family, id).as(LINK_AVAILABLE)));
        prefixes.forEach(prefix -> tlvs.add(RelayTlvs.prefix(prefix)));
        send.accept(DsoMessage.unidirectional(tlvs.toArray(Tlv[]::new)));
      }
    }
  }

  /** Null if the link does not carry the family. */
  private static @Nullable List<Prefix> prefixes(LinkState.@Nullable Up state, Family family) {
    if (state == null || !state.families().contains(family)) {
      return null;
    }
    return state.prefixes().stream()
        .filter(prefix -> prefix.family() == family)
        .limit(RelayTlvs.MAX_PREFIXES)
        .toList();
  }
}

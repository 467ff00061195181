package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Addresses;
import org.lanspan.sleep.internal.frame.Mac;
import org.xbill.DNS.Name;

/**
 * Remembers, for each host, the MAC and addresses that an {@link AddressOwnerCheck} confirmed. They
 * are stored because a sleeping host cannot be asked again after a restart, and kept after the host
 * wakes so that sleeping again writes nothing.
 */
final class AddressProofs {
  static final int MAX_PROOFS = 256;
  static final String HEADER = "lanspan-sleep-proofs 1";

  /** On that link, these addresses answered from that MAC. */
  record Proof(String link, Mac mac, List<InetAddress> addresses) {
    Proof without(InetAddress address) {
      return new Proof(link, mac, addresses.stream().filter(it -> !it.equals(address)).toList());
    }
  }

  private final Map<Name, Proof> proofs = new LinkedHashMap<>();
  private final Consumer<String> store;
  private int unreadable;

  /** Starts from the stored text, and gives the whole text to {@code store} after each change. */
  AddressProofs(String stored, Consumer<String> store) {
    this.store = store;
    List<String> lines = stored.lines().toList();
    if (!lines.isEmpty() && !lines.get(0).equals(HEADER)) {
      unreadable = lines.size();
    } else {
      lines.stream().skip(1).forEach(this::read);
    }
  }

  int unreadableLines() {
    return unreadable;
  }

  Optional<Proof> of(Name host) {
    return Optional.ofNullable(proofs.get(host));
  }

  /** Makes room by forgetting the oldest of those with the lowest priority. */
  void put(Name host, Proof proof, ToIntFunction<Name> priority) {
    if (proof.addresses().isEmpty()) {
      remove(host);
    } else if (!proof.equals(keep(host, proof, priority))) {
      write();
    }
  }

  void remove(Name host) {
    if (proofs.remove(host) != null) {
      write();
    }
  }

  /** Gives the proof that it replaces. */
  private @Nullable Proof keep(Name host, Proof proof, ToIntFunction<Name> priority) {
    Proof before = proofs.remove(host);
    if (proofs.size() >= MAX_PROOFS) {
      proofs.remove(Collections.min(proofs.keySet(), Comparator.comparingInt(priority)));
    }
    proofs.put(host, proof);
    return before;
  }

  private void read(String line) {
    String[] fields = line.split("\t", -1);
    try {
      if (fields.length != 4) {
        throw new IllegalArgumentException("not four fields");
      }
      List<InetAddress> addresses =
          Stream.of(fields[3].split(",", -1)).map(Addresses::parse).toList();
      keep(
          Name.fromConstantString(fields[0]),
          new Proof(fields[1], Mac.parse(fields[2]), addresses),
          host -> 0);
    } catch (IllegalArgumentException e) {
      unreadable++;
    }
  }

  private void write() {
    StringJoiner text = new StringJoiner("\n", "", "\n").add(HEADER);
    proofs.forEach(
        (host, proof) -> {
          String addresses =
              String.join(",", proof.addresses().stream().map(Addresses::text).toList());
          text.add(
              String.join("\t", host.toString(), proof.link(), proof.mac().toString(), addresses));
        });
    store.accept(text.toString());
  }
}

package org.lanspan.sleep.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** What was read from any file is written in a form that reads back the same. */
public final class ProofsTarget implements FuzzTarget {
  private static final Name HOST = Names.parse("added.invalid");
  private static final AddressProofs.Proof PROOF =
      new AddressProofs.Proof("lan", new Mac(2), List.of(Addresses.parse("10.0.0.1")));

  @Override
  public List<byte[]> seeds() {
    return SeedSamples.texts(
        AddressProofs.HEADER + "\nnas.local.\tlan\t02:00:00:00:00:20\t192.168.7.20,fd00:7::20\n");
  }

  @Override
  public boolean run(byte[] input) {
    String written = rewrite(new String(input, ISO_8859_1));
    assertEquals(0, new AddressProofs(written, text -> {}).unreadableLines());

    assertEquals(written, rewrite(written));
    return written.lines().count() > 2;
  }

  private static String rewrite(String stored) {
    List<String> writes = new ArrayList<>();
    AddressProofs proofs = new AddressProofs(stored, writes::add);
    proofs.remove(HOST);
    proofs.put(HOST, PROOF, name -> 0);
    return writes.get(writes.size() - 1);
  }
}

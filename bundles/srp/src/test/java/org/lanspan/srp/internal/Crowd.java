package org.lanspan.srp.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.SrpDevice;

/** Thousands of updates, quickly: copies of one, in which {@link #NUMBER} is counted up. */
final class Crowd {
  static final String NUMBER = "00000";

  /** Few enough for the queue, even from one address. */
  private static final int AT_ONCE = 16;

  private Crowd() {}

  static String ownAddress(int number) {
    return "fd00::" + Integer.toHexString(number + 1);
  }

  /** Gives each response code. No time passes, and no signature is checked. */
  static List<String> send(Rig rig, SrpDevice.Draft model, int count, IntFunction<String> source) {
    String bytes = new String(model.signed(), ISO_8859_1);
    List<Rig.Exchange> exchanges = new ArrayList<>();
    rig.checksSignatures = false;
    for (int number = 0; number < count; number++) {
      byte[] update = bytes.replace(NUMBER, "%05d".formatted(number)).getBytes(ISO_8859_1);
      exchanges.add(rig.submit(update, source.apply(number), Transport.TCP));
      if (exchanges.size() % AT_ONCE == 0) {
        rig.pass(0);
      }
    }
    rig.pass(0);
    rig.checksSignatures = true;
    return exchanges.stream().map(Rig.Exchange::rcode).toList();
  }
}

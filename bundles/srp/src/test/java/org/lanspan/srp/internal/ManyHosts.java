package org.lanspan.srp.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.SrpDevice;

/** Thousands of updates, quickly: copies of one, in which {@link #NUMBER} is counted up. */
final class ManyHosts {
  static final String NUMBER = "00000";

  /** Few enough for the queue, even from one address. */
  private static final int AT_ONCE = 16;

  private ManyHosts() {}

  static String ownAddress(int number) {
    return "fd00::" + Integer.toHexString(number + 1);
  }

  /** Gives each response code. No time passes, and no signature is checked. */
  static List<String> send(
      TestRegistrar srp, SrpDevice.Draft model, int count, IntFunction<String> source) {
    String bytes = new String(model.signed(), ISO_8859_1);
    List<TestRegistrar.Exchange> exchanges = new ArrayList<>();
    srp.checksSignatures = false;
    for (int number = 0; number < count; number++) {
      byte[] update = bytes.replace(NUMBER, "%05d".formatted(number)).getBytes(ISO_8859_1);
      exchanges.add(srp.submit(update, source.apply(number), Transport.TCP));
      if (exchanges.size() % AT_ONCE == 0) {
        srp.pass(0);
      }
    }
    srp.pass(0);
    srp.checksSignatures = true;
    return exchanges.stream().map(TestRegistrar.Exchange::rcode).toList();
  }
}

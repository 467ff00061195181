package org.lanspan.fuzz;

import static org.lanspan.testkit.WireText.sized;

import java.io.IOException;
import java.util.Iterator;

/**
 * A DNS server that gives the messages of a fuzzed input as its responses, and then falls silent.
 */
public final class ScriptedResponses {
  public static final String ZONE = "'iot' 'example' 00";
  public static final String SOA = answer("0006", ZONE + ZONE + "00000001".repeat(5));
  public static final String SRV = answer("0021", "0001 0002 0355 'gw'" + ZONE);
  public static final String A = answer("0001", "c0000201");
  public static final String AAAA = answer("001c", "fd00" + "00".repeat(13) + "01");

  private final Iterator<InputMessage> steps;

  public ScriptedResponses(byte[] input) {
    steps = InputMessage.in(input).iterator();
  }

  /** A step that answers with one record. */
  public static String answer(String type, String data) {
    return "00 0000 8400 0000 0001 0000 0000" + ZONE + type + "0001 00000078" + sized(data);
  }

  /** The next one, with the request's ID, which is random. */
  public byte[] to(byte[] request) throws IOException {
    if (!steps.hasNext()) {
      throw new IOException("no answer");
    }
    byte[] response = steps.next().message();
    System.arraycopy(request, 0, response, 0, Math.min(2, response.length));
    return response;
  }
}

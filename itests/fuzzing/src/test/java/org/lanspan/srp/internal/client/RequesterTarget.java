package org.lanspan.srp.internal.client;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.testkit.WireText.sized;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.lanspan.api.net.Addresses;
import org.lanspan.crypto.SigningKey;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.ScriptedResponses;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.srp.internal.client.io.StreamNetwork;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;

/** Whatever resolver and registrar say, {@code srp register} gets a lease or a printable error. */
public final class RequesterTarget implements FuzzTarget {
  private static final String PTR = ScriptedResponses.answer("000c", ScriptedResponses.ZONE);

  private final SigningKey key = SigningKey.of(new byte[] {7});
  private final DeviceDescription device =
      new DeviceDescription(
          Names.parse("laser"),
          List.of(),
          Optional.of(
              new DeviceDescription.Service(
                  Names.parse("x".repeat(60) + "._ipp._tcp"), List.of(), 631, List.of())),
          Optional.empty());

  @Override
  public List<byte[]> seeds() {
    String taken = updated(6, "");
    String granted = updated(0, "0002 0008 00000e10 00127500");
    return List.of(
        found(PTR, taken, granted, granted),
        found(PTR, updated(5, "000f 0004 0012 6e6f")),
        found(
            ScriptedResponses.answer("000c", SeedSamples.LONG_LABELS + ScriptedResponses.ZONE),
            granted));
  }

  @Override
  public boolean run(byte[] input) throws InterruptedException {
    RequesterNetwork network = new Scripted(new ScriptedResponses(input));
    RegistrarDiscovery discovery =
        new RegistrarDiscovery(
            network,
            List.of(Addresses.parseEndpoint("192.0.2.1:53")),
            List.of(Names.parse("home.arpa")),
            Optional.empty());
    SrpRequester requester =
        new SrpRequester(
            network, discovery, key, device, 7200, new Random(9665), SharedInvariants::printable);
    try {
      assertTrue(requester.register(true) > 0, "a lease of no time");
      requester.remove();
      return true;
    } catch (IOException refusal) {
      SharedInvariants.printable(refusal.getMessage());
      return false;
    }
  }

  private static byte[] found(String domain, String... updates) {
    List<String> steps =
        new ArrayList<>(
            List.of(
                domain,
                ScriptedResponses.SOA,
                ScriptedResponses.SRV,
                ScriptedResponses.A,
                ScriptedResponses.AAAA));
    steps.addAll(List.of(updates));
    steps.add(updated(0, ""));
    return InputMessage.script(steps.toArray(String[]::new));
  }

  private static String updated(int rcode, String options) {
    return "00 0000 a80" + rcode + "0000 0000 0000 0001 00 0029 04d0 00000000" + sized(options);
  }

  private record Scripted(ScriptedResponses responses) implements RequesterNetwork {
    @Override
    public Message exchange(Server server, Function<InetAddress, byte[]> request)
        throws IOException {
      byte[] sent = request.apply(Addresses.parse("192.0.2.7"));
      return StreamNetwork.read(server, sent, responses.to(sent));
    }

    @Override
    public Instant now() {
      return Instant.EPOCH;
    }

    @Override
    public void sleep(long millis) {}
  }
}

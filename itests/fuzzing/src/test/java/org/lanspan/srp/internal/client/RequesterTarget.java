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
import org.lanspan.fuzz.Checks;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.Responses;
import org.lanspan.fuzz.Samples;
import org.lanspan.fuzz.Step;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;

/** Whatever resolver and registrar say, {@code srp register} gets a lease or a printable error. */
public final class RequesterTarget implements FuzzTarget {
  private static final String PTR = Responses.answer("000c", Responses.ZONE);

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
        found(Responses.answer("000c", Samples.LONG_LABELS + Responses.ZONE), granted));
  }

  @Override
  public boolean run(byte[] input) throws InterruptedException {
    RequesterNetwork network = new Scripted(new Responses(input));
    RegistrarDiscovery discovery =
        new RegistrarDiscovery(
            network,
            List.of(Addresses.parseEndpoint("192.0.2.1:53")),
            List.of(Names.parse("home.arpa")),
            Optional.empty());
    SrpRequester requester =
        new SrpRequester(
            network, discovery, key, device, 7200, new Random(9665), Checks::printable);
    try {
      assertTrue(requester.register(true) > 0, "a lease of no time");
      requester.remove();
      return true;
    } catch (IOException refusal) {
      Checks.printable(refusal.getMessage());
      return false;
    }
  }

  private static byte[] found(String domain, String... updates) {
    List<String> steps =
        new ArrayList<>(List.of(domain, Responses.SOA, Responses.SRV, Responses.A, Responses.AAAA));
    steps.addAll(List.of(updates));
    steps.add(updated(0, ""));
    return Step.script(steps.toArray(String[]::new));
  }

  private static String updated(int rcode, String options) {
    return "00 0000 a80" + rcode + "0000 0000 0000 0001 00 0029 04d0 00000000" + sized(options);
  }

  private record Scripted(Responses responses) implements RequesterNetwork {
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

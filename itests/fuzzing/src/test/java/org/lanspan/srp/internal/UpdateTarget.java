package org.lanspan.srp.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.lanspan.testkit.WireText.sized;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.server.Transport;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.srp.internal.registry.RegisteredHost;
import org.lanspan.testkit.RecordingSession;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;

/**
 * An update gets one well-formed response, and changes nothing if it is refused. A fuzzer cannot
 * sign, so signatures pass unchecked unless the step chooses the real check, which must refuse.
 */
public final class UpdateTarget implements FuzzTarget {
  private static final int REAL_CHECK = 0xF;

  /** The base point of P-256, which makes a valid public key. */
  private static final String KEY =
      "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
          + "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5";

  private final Path absent = SeedSamples.scratchFile();

  @Override
  public List<byte[]> seeds() {
    String lease = "0002 0008 00000e10 00015180";
    String owner = "0004 0008 00 01 020000000020";
    return List.of(
        InputMessage.script("00" + update("a", lease + owner)),
        InputMessage.script("00" + update("a", lease), "00" + update("b", lease)),
        InputMessage.script(
            "00" + update("a", lease), "50" + update("a", "0002 0008 00000000 00000064")),
        InputMessage.script("0f" + update("a", lease)));
  }

  @Override
  public boolean run(byte[] input) {
    boolean[] real = new boolean[1];
    FuzzedRegistrar registrar =
        new FuzzedRegistrar(absent, lane -> new Vouching(lane, () -> real[0]));
    RecordingSession peer = new RecordingSession("192.168.2.20:4000", Transport.TCP);
    for (InputMessage step : InputMessage.in(input)) {
      byte[] update = step.message();
      if (update.length >= 12 && update[2] >> 3 == Opcode.UPDATE) {
        registrar.clock.advance(step.pauseMillis());
        real[0] = step.choice() == REAL_CHECK;
        List<RegisteredHost> before = registrar.engine.hosts();
        registrar.engine.updates.handle(update, peer, peer::send);
        registrar.clock.advance(0);
        List<byte[]> sent = peer.take();
        assertEquals(1, sent.size());
        if (SharedInvariants.responseTo(update, sent.get(0)).getRcode() == Rcode.NOERROR) {
          assertFalse(real[0], "a forged signature passed");
        } else {
          assertEquals(before, registrar.engine.hosts());
        }
        registrar.check();
      }
    }
    boolean registered = !registrar.engine.hosts().isEmpty();
    registrar.close();
    return registered;
  }

  private static String update(String label, String options) {
    String host = " '" + label + "' c00c ";
    String instance = " 'L' '_hap' '_udp' c00c ";
    return "1234 2800 0001 0000 0007 0002 'default' 'service' 'arpa' 00 0006 0001"
        + (host + "00ff 00ff 00000000 0000")
        + (host + "0019 0001 00000078" + sized("0000 03 0d" + KEY))
        + (host + "0001 0001 00000078 0004 c0a80214")
        + ("'_hap' '_udp' c00c 000c 0001 00000078" + sized(instance))
        + (instance + "00ff 00ff 00000000 0000")
        + (instance + "0021 0001 00000078" + sized("0000 0000 0050" + host))
        + (instance + "0010 0001 00000078" + sized("'id=1'"))
        + ("00 0029 04d0 00000000" + sized(options))
        + ("00 0018 00ff 00000000"
            + sized("0000 0d 00" + "00".repeat(14) + host + "01".repeat(64)));
  }

  private record Vouching(Worker.Lane lane, Supplier<Boolean> real) implements Worker.Lane {
    private static final Object VALID = true;

    @Override
    @SuppressWarnings("unchecked") // The only work on this lane is a signature's check.
    public <T> Cancellable submit(Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
      return lane.submit(
          real.get() ? work : () -> (T) VALID,
          done,
          cause -> {
            throw new AssertionError("the check threw", cause);
          });
    }

    @Override
    public void drain() {
      lane.drain();
    }

    @Override
    public void close() {
      lane.close();
    }
  }
}

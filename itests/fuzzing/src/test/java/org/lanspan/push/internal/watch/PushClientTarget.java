package org.lanspan.push.internal.watch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.fuzz.SeedSamples.dso;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Addresses;
import org.lanspan.fuzz.FakeDsoServer;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Whatever a server says, a watch reports printable changes that add up, and sends sound DSO. */
public final class PushClientTarget implements FuzzTarget {
  private static final Name NAME = Names.parse("a.lan");

  @Override
  public List<byte[]> seeds() {
    String keepalive = dso("0001 b000", "0001 0008 00003a98 00003a98");
    String accepted = dso("0002 b000", "");
    String adds =
        """
        'a' 'lan' 00 000c 0001 00001194 0004 'b' c010
        c010 0001 0001 00000078 0004 0a000001
        c010 0010 0001 00000078 0004 'k=v'
        c010 0021 0001 00000078 0008 0000 0000 0050 c010
        c010 000d 0001 00000078 0004 'c' 'o'
        """;
    String removals = "'a' 'lan' 00 0001 0001 ffffffff 0004 0a000001 c010 00ff 00ff fffffffe 0000";
    List<byte[]> seeds =
        new ArrayList<>(
            List.of(
                InputMessage.script(
                    keepalive,
                    accepted,
                    dso("0000 3000", "0041" + sized(adds)),
                    dso("0000 3000", "0041" + sized(removals))),
                InputMessage.script(keepalive, accepted, dso("0000 3000", "0002 0004 000003e8"))));
    for (String record : SeedSamples.RARE_RECORDS) {
      seeds.add(
          InputMessage.script(
              keepalive, accepted, dso("0000 3000", "0041" + sized("'a' 'lan' 00" + record))));
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    FakeDsoServer server = new FakeDsoServer();
    InetSocketAddress address = Addresses.parseEndpoint("192.0.2.1:853");
    List<PushSubscriber.Server> servers =
        List.of(new PushSubscriber.Server(address, server::answer));
    View view = new View();
    PushSubscriber watch =
        new PushSubscriber(clock, NAME, Type.ANY, (found, failed) -> found.accept(servers), view);
    watch.start();
    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      server.say(step.message());
    }
    watch.stop();
    SharedInvariants.noTimersLeft(clock);
    return view.changed;
  }

  private static final class View implements PushSubscriber.Listener {
    private final Set<Record> records = new HashSet<>();
    private boolean changed;

    @Override
    public void subscribed(InetSocketAddress server) {}

    @Override
    public void added(Record record) {
      changed = true;
      assertEquals(NAME, record.getName());
      assertTrue(records.add(record), "added twice");
      SharedInvariants.printable(RecordText.line(true, record, false));
      SharedInvariants.printable(RecordText.line(true, record, true));
    }

    @Override
    public void removed(Record record) {
      assertTrue(records.remove(record), "removed but never added");
    }

    @Override
    public void interrupted(String reason) {
      SharedInvariants.printable(reason);
    }

    @Override
    public void failed(String reason) {
      SharedInvariants.printable(reason);
    }
  }
}

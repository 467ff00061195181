package org.lanspan.push.internal.watch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.fuzz.Samples.dso;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Addresses;
import org.lanspan.fuzz.Checks;
import org.lanspan.fuzz.Dialled;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.Samples;
import org.lanspan.fuzz.Step;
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
                Step.script(
                    keepalive,
                    accepted,
                    dso("0000 3000", "0041" + sized(adds)),
                    dso("0000 3000", "0041" + sized(removals))),
                Step.script(keepalive, accepted, dso("0000 3000", "0002 0004 000003e8"))));
    for (String record : Samples.RARE_RECORDS) {
      seeds.add(
          Step.script(
              keepalive, accepted, dso("0000 3000", "0041" + sized("'a' 'lan' 00" + record))));
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    Dialled server = new Dialled();
    InetSocketAddress address = Addresses.parseEndpoint("192.0.2.1:853");
    List<PushSubscriber.Server> servers =
        List.of(new PushSubscriber.Server(address, server::answer));
    View view = new View();
    PushSubscriber watch =
        new PushSubscriber(clock, NAME, Type.ANY, (found, failed) -> found.accept(servers), view);
    watch.start();
    for (Step step : Step.in(input)) {
      clock.advance(step.pauseMillis());
      server.say(step.message());
    }
    watch.stop();
    Checks.noTimersLeft(clock);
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
      Checks.printable(RecordText.line(true, record, false));
      Checks.printable(RecordText.line(true, record, true));
    }

    @Override
    public void removed(Record record) {
      assertTrue(records.remove(record), "removed but never added");
    }

    @Override
    public void interrupted(String reason) {
      Checks.printable(reason);
    }

    @Override
    public void failed(String reason) {
      Checks.printable(reason);
    }
  }
}

package org.lanspan.container;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** A link in memory, with one device that gives its address for whatever name is asked. */
final class AnsweringLink implements MulticastLink {
  private static final int CACHE_FLUSH = 0x8000;

  /** Long enough that an update always finds questions waiting for their answer. */
  private static final long ANSWER_DELAY_MILLIS = 20;

  private final String name;
  private final String subnet;
  private final EventLoop loop;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final Queue<Long> queryTimes = new ConcurrentLinkedQueue<>();
  private long lastQueryAt = Scheduler.NEVER;

  AnsweringLink(String name, int subnet, EventLoop loop) {
    this.name = name;
    this.subnet = "192.168." + subnet;
    this.loop = loop;
  }

  String deviceAddress() {
    return subnet + ".20";
  }

  int queries() {
    return queryTimes.size();
  }

  long mostQueriesInASecond() {
    List<Long> times = List.copyOf(queryTimes);
    return times.stream()
        .mapToLong(from -> times.stream().filter(at -> at >= from && at < from + 1000).count())
        .max()
        .orElse(0);
  }

  @Override
  public String linkName() {
    return name;
  }

  @Override
  public LinkState state() {
    return new LinkState.Up(
        Set.of(Family.IPV4), List.of(Prefix.parse(subnet + ".0/24")), List.of(), 1500, 0);
  }

  @Override
  public long lastQueryAt() {
    return lastQueryAt;
  }

  @Override
  public Attachment attach(Listener listener) {
    listeners.add(listener);
    return new Attachment() {
      @Override
      public void multicast(Family family, byte[] message) {
        lastQueryAt = loop.now();
        queryTimes.add(lastQueryAt);
        loop.after(ANSWER_DELAY_MILLIS, () -> answer(message));
      }

      @Override
      public void unicast(InetSocketAddress destination, byte[] message) {}

      @Override
      public void needTraffic(boolean needed) {}

      @Override
      public void cancel() {
        listeners.remove(listener);
      }
    };
  }

  private void answer(byte[] query) {
    InetSocketAddress device = Addresses.parseEndpoint(deviceAddress() + ":" + PORT);
    Message response = new Message(0);
    response.getHeader().setFlag(Flags.QR);
    try {
      for (Record question : new Message(query).getSection(Section.QUESTION)) {
        response.addRecord(
            new ARecord(question.getName(), DClass.IN | CACHE_FLUSH, 120, device.getAddress()),
            Section.ANSWER);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    listeners.forEach(listener -> listener.received(device, response.toWire()));
  }
}

package org.lanspan.testkit;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;

/** A link in memory. It records what is sent, and its attachments hear each other. */
public final class VirtualLink implements MulticastLink {
  /** A packet that an attachment sent; to the group if it has no destination. */
  @SuppressWarnings("ArrayRecordComponent") // Tests read the bytes and never compare two of these.
  public record Sent(
      long at, Family family, @Nullable InetSocketAddress destination, byte[] message) {}

  private final String name;
  private final Scheduler clock;
  private final List<Port> ports = new CopyOnWriteArrayList<>();
  private final List<Sent> sent = new ArrayList<>();
  private LinkState state = up(0, "192.168.7.0/24", "fd00:7::/64");
  private Consumer<Sent> onSent = sent::add;
  private long lastQueryAt = Scheduler.NEVER;

  public VirtualLink(String name, Scheduler clock) {
    this.name = name;
    this.clock = clock;
  }

  /** A dual-stack Ethernet with these subnets. */
  public static LinkState.Up up(long epoch, String... prefixes) {
    return new LinkState.Up(
        Set.of(Family.IPV4, Family.IPV6),
        List.of(prefixes).stream().map(Prefix::parse).toList(),
        List.of(Addresses.parse("192.168.7.1"), Addresses.parse("fd00:7::1")),
        1500,
        epoch);
  }

  public void become(LinkState next) {
    state = next;
    ports.forEach(port -> port.listener.stateChanged(next));
  }

  /** A packet arrives from a source such as {@code 192.168.7.20:5353}. */
  public void deliver(String source, byte[] message) {
    ports.forEach(port -> port.listener.received(Addresses.parseEndpoint(source), message));
  }

  /** Hands what is sent from now on to the listener, in place of keeping it. */
  public void sendTo(Consumer<Sent> listener) {
    onSent = listener;
  }

  /** What was sent since the last call. */
  public List<Sent> takeSent() {
    List<Sent> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  public boolean trafficNeeded() {
    return ports.stream().anyMatch(port -> port.needed);
  }

  @Override
  public String linkName() {
    return name;
  }

  @Override
  public LinkState state() {
    return state;
  }

  @Override
  public long lastQueryAt() {
    return lastQueryAt;
  }

  @Override
  public Attachment attach(Listener listener) {
    Port port = new Port(listener);
    ports.add(port);
    return port;
  }

  private final class Port implements Attachment {
    private final Listener listener;
    private boolean needed;

    Port(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void multicast(Family family, byte[] message) {
      if (state instanceof LinkState.Down) {
        return;
      }
      onSent.accept(new Sent(clock.now(), family, null, message));
      if (message[2] >= 0) {
        lastQueryAt = clock.now();
      }
      InetSocketAddress source =
          Addresses.parseEndpoint(family == Family.IPV4 ? "192.168.7.1:5353" : "[fe80::1]:5353");
      for (Port other : ports) {
        if (other != this) {
          clock.after(
              0,
              () -> {
                if (ports.contains(other)) {
                  other.listener.received(source, message);
                }
              });
        }
      }
    }

    @Override
    public void unicast(InetSocketAddress destination, byte[] message) {
      onSent.accept(
          new Sent(clock.now(), Family.of(destination.getAddress()), destination, message));
    }

    @Override
    public void needTraffic(boolean needed) {
      this.needed = needed;
    }

    @Override
    public void cancel() {
      ports.remove(this);
    }
  }
}

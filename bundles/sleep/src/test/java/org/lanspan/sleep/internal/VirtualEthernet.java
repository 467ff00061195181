package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.sleep.internal.frame.Frame;
import org.lanspan.sleep.internal.frame.FrameReader;
import org.lanspan.sleep.internal.frame.FrameWriter;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.sleep.internal.frame.PacketSocket;
import org.lanspan.sleep.internal.linux.BpfCompiler;

/** A link in memory, with stations that answer for their addresses while they are awake. */
final class VirtualEthernet implements PacketSocket, PacketSocket.Opener {
  static final Mac GATEWAY = mac(1);

  /** A machine on the link. */
  final class Station {
    final Mac mac;
    final List<InetAddress> addresses = new ArrayList<>();
    boolean awake = true;

    private Station(Mac mac) {
      this.mac = mac;
    }

    void asks(String from, String target) {
      carry(
          new FrameWriter(mac)
              .question(Mac.BROADCAST, Addresses.parse(from), Addresses.parse(target)));
    }

    void announces(String address) {
      InetAddress own = Addresses.parse(address);
      carry(new FrameWriter(mac).announcement(own, own, mac));
    }

    private void hear(Mac to, Frame heard) {
      if (awake
          && (to.isGroup() || to.equals(mac))
          && heard instanceof Frame.NeighborQuery question
          && addresses.contains(question.target())) {
        carry(new FrameWriter(mac).answer(question, question.target()));
      }
    }
  }

  final Set<InetAddress> resolved = new HashSet<>();
  final Set<InetAddress> confirmed = new HashSet<>();
  Filter filter = Filter.NONE;
  String fault;

  private final Scheduler clock;
  private final List<Station> stations = new ArrayList<>();
  private final List<String> said = new ArrayList<>();
  private Listener listener;

  VirtualEthernet(Scheduler clock) {
    this.clock = clock;
  }

  /** Station 20 is {@code 02:00:00:00:00:20}. */
  static Mac mac(int number) {
    return Mac.parse("02:00:00:00:%02d:%02d".formatted(number / 100, number % 100));
  }

  Station station(int number, String... addresses) {
    Station station = new Station(mac(number));
    Stream.of(addresses).map(Addresses::parse).forEach(station.addresses::add);
    stations.add(station);
    return station;
  }

  /** Brings a frame to the gateway's socket, through its filter. */
  void carry(byte[] frame) {
    clock.after(
        0,
        () -> {
          if (listener != null && BpfInterpreter.keeps(BpfCompiler.compile(filter), frame, false)) {
            listener.received(frame);
          }
        });
  }

  boolean isOpen() {
    return listener != null;
  }

  /** What the gateway has sent since the last call. */
  List<String> takeSaid() {
    List<String> taken = List.copyOf(said);
    said.clear();
    return taken;
  }

  @Override
  public Cancellable open(List<InetAddress> addresses, Listener opener) {
    Cancellable opening =
        clock.after(
            0,
            () -> {
              if (fault != null) {
                opener.failed(fault);
              } else {
                listener = opener;
                opener.opened(this);
              }
            });
    return () -> {
      opening.cancel();
      listener = null;
      filter = Filter.NONE;
    };
  }

  @Override
  public Mac mac() {
    return GATEWAY;
  }

  @Override
  public void send(byte[] frame) {
    Mac to = Mac.at(frame, 0);
    Frame heard = FrameReader.read(frame);
    String what;
    if (heard instanceof Frame.NeighborQuery question) {
      what = "who has " + Addresses.text(question.target());
    } else if (heard instanceof Frame.NeighborAnswer answer) {
      what = Addresses.text(answer.address()) + " is at " + name(answer.at());
    } else {
      what = "wake " + name(Mac.at(frame, 20));
    }
    said.add("to " + name(to) + ": " + what);
    stations.forEach(station -> station.hear(to, heard));
  }

  @Override
  public void setFilter(Filter next) {
    filter = next;
  }

  @Override
  public void resolve(InetAddress neighbor) {
    resolved.add(neighbor);
  }

  @Override
  public void confirm(InetAddress neighbor) {
    confirmed.add(neighbor);
  }

  @Override
  public long takeDropped() {
    return 0;
  }

  private static String name(Mac mac) {
    return mac.isGroup()
        ? "all"
        : mac.equals(GATEWAY) ? "gateway" : "#" + mac.toString().substring(15);
  }
}

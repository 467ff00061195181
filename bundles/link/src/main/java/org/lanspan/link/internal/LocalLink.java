package org.lanspan.link.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.status.StatusItem;
import org.lanspan.link.internal.InterfaceState.Assigned;
import org.lanspan.link.internal.InterfaceState.Unusable;
import org.lanspan.link.internal.InterfaceState.Usable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link MulticastLink} on one of this machine's interfaces, with a socket for each address
 * family.
 */
final class LocalLink implements MulticastLink {
  private static final Logger LOG = LoggerFactory.getLogger(LocalLink.class);

  /** A socket is tied to what it was opened for: Java names an IPv4 interface by its address. */
  private record OpenSocket(MdnsSocket socket, int index, List<InetAddress> addresses) {}

  private final String name;
  private final Scheduler clock;
  private final MdnsSocket.Opener opener;
  private final OwnPacketDetector<LinkAttachment> ownPackets;
  private final UnicastReceiver unicast;
  private final LinkEpoch epoch = new LinkEpoch();
  private final List<LinkAttachment> attachments = new CopyOnWriteArrayList<>();
  private final Map<Family, OpenSocket> sockets = new EnumMap<>(Family.class);
  private final Map<Family, String> sendFaults = new EnumMap<>(Family.class);
  private List<String> warnings = List.of();
  private LinkState state = new LinkState.Down("not started");
  private @Nullable Usable lastUsable;
  private boolean unicastReplies;
  private long lastQueryAt = Scheduler.NEVER;
  private long packetsIn;
  private long packetsOut;
  private long sendErrors;

  LocalLink(String name, Scheduler clock, MdnsSocket.Opener opener) {
    this.name = name;
    this.clock = clock;
    this.opener = opener;
    this.ownPackets = new OwnPacketDetector<>(clock);
    this.unicast = new UnicastReceiver(opener, this::heard);
  }

  /** Says whether what is sent to this machine's own addresses is heard too. */
  void hearUnicast(boolean wanted) {
    unicastReplies = wanted;
    if (lastUsable != null) {
      update(lastUsable);
    }
  }

  /** Brings the sockets in line with the interface. What fails is tried again at the next call. */
  void update(InterfaceState device) {
    if (device instanceof Usable usable) {
      lastUsable = usable;
      List<String> found = new ArrayList<>(usable.warnings());
      for (Family family : Family.values()) {
        try {
          follow(usable, family);
        } catch (IOException e) {
          found.add("cannot use " + label(family) + " port " + PORT + ": " + e.getMessage());
        }
      }
      if (unicastReplies && !sockets.isEmpty()) {
        found.addAll(unicast.follow(usable));
      } else {
        unicast.close();
      }
      warn(sockets.isEmpty() ? List.of() : found);
      become(sockets.isEmpty() ? down(found) : up(usable));
    } else if (device instanceof Unusable unusable) {
      closeSockets();
      warn(List.of());
      become(new LinkState.Down(unusable.reason()));
    }
  }

  /** Says nothing to the listeners: a successor may take over before they would notice. */
  void closeSockets() {
    List.copyOf(sockets.keySet()).forEach(this::close);
    unicast.close();
    lastUsable = null;
  }

  StatusItem.Builder describe(StatusItem.Builder item) {
    List<String> families = sockets.keySet().stream().map(LocalLink::label).toList();
    ItemState.Link.of(state)
        .addTo(item)
        .fact("families", String.join(" ", families))
        .fact("prefixes", prefixText())
        .counter("packets_in", packetsIn)
        .counter("packets_out", packetsOut)
        .counter("send_errors", sendErrors);
    if (unicastReplies) {
      unicast.describe(item);
    }
    if (state instanceof LinkState.Down down) {
      item.problem(down.reason());
    }
    warnings.forEach(item::problem);
    sendFaults.values().forEach(item::problem);
    return item;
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
    LinkAttachment attachment = new LinkAttachment(listener);
    attachments.add(attachment);
    return attachment;
  }

  private void follow(Usable device, Family family) throws IOException {
    boolean wanted = device.families().contains(family);
    List<InetAddress> addresses = family == Family.IPV4 ? device.addressesIn(family) : List.of();
    OpenSocket open = sockets.get(family);
    if (open != null
        && wanted
        && open.index() == device.index()
        && open.addresses().equals(addresses)) {
      return;
    }
    close(family);
    if (wanted) {
      InetAddress group = Addresses.parse(family == Family.IPV4 ? "224.0.0.251" : "ff02::fb");
      MdnsSocket socket = opener.open(device.index(), group, this::heard);
      sockets.put(family, new OpenSocket(socket, device.index(), addresses));
    }
  }

  private void close(Family family) {
    OpenSocket open = sockets.remove(family);
    if (open != null) {
      open.socket().close();
    }
    sendFaults.remove(family);
  }

  private static LinkState down(List<String> causes) {
    return new LinkState.Down(
        causes.isEmpty() ? "the interface has no usable address" : String.join("; ", causes));
  }

  private LinkState up(Usable device) {
    List<Prefix> prefixes =
        device.addresses().stream()
            .filter(assigned -> !assigned.address().isLinkLocalAddress())
            .map(Assigned::prefix)
            .distinct()
            .toList();
    List<InetAddress> addresses = device.addresses().stream().map(Assigned::address).toList();
    return new LinkState.Up(sockets.keySet(), prefixes, addresses, device.mtu(), epoch.of(device));
  }

  private void become(LinkState next) {
    if (next.equals(state)) {
      return;
    }
    if (next instanceof LinkState.Down && state instanceof LinkState.Up) {
      epoch.interrupt();
    }
    state = next;
    if (next instanceof LinkState.Down down) {
      LOG.warn("link {}: {}", name, down.reason());
    } else {
      LOG.info("link {}: up {}", name, prefixText());
    }
    for (LinkAttachment attachment : attachments) {
      if (attachment.attached) {
        attachment.listener.stateChanged(next);
      }
    }
  }

  private void warn(List<String> next) {
    next.stream().filter(w -> !warnings.contains(w)).forEach(w -> LOG.warn("link {}: {}", name, w));
    warnings = next;
  }

  private String prefixText() {
    return state.prefixes().stream().map(Prefix::toString).collect(Collectors.joining(" "));
  }

  private void heard(InetSocketAddress source, byte[] message) {
    LinkAttachment sender = ownPackets.takeSender(Family.of(source.getAddress()), message);
    if (sender == null) {
      packetsIn++;
    }
    for (LinkAttachment attachment : attachments) {
      if (attachment != sender && attachment.attached) {
        attachment.listener.received(source, message);
      }
    }
  }

  private static String label(Family family) {
    return family == Family.IPV4 ? "IPv4" : "IPv6";
  }

  private final class LinkAttachment implements Attachment {
    private final Listener listener;
    private boolean attached = true;

    LinkAttachment(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void multicast(Family family, byte[] message) {
      if (send(family, null, message)) {
        ownPackets.expect(this, family, message);
        if (message.length > 2 && (message[2] & 0x80) == 0) {
          lastQueryAt = clock.now();
        }
      }
    }

    @Override
    public void unicast(InetSocketAddress destination, byte[] message) {
      Family family = Family.of(destination.getAddress());
      if (send(family, destination, message) && unicast.hears(destination)) {
        ownPackets.expect(this, family, message);
      }
    }

    @Override
    public void needTraffic(boolean needed) {
      // Listening costs nothing here, and what is overheard saves queries.
    }

    @Override
    public void cancel() {
      attached = false;
      attachments.remove(this);
    }

    private boolean send(Family family, @Nullable InetSocketAddress destination, byte[] message) {
      OpenSocket open = sockets.get(family);
      if (open == null) {
        return false;
      }
      try {
        if (destination == null) {
          open.socket().multicast(message);
          sendFaults.remove(family);
        } else {
          open.socket().unicast(destination, message);
        }
        packetsOut++;
        return true;
      } catch (IOException e) {
        sendErrors++;
        String fault = "cannot send in " + label(family) + ": " + e.getMessage();
        if (destination == null && sendFaults.put(family, fault) == null) {
          LOG.warn("link {}: {}", name, fault);
        }
        return false;
      }
    }
  }
}

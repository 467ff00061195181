package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** A device that probes, announces, answers and defends, and notes the names that it loses. */
final class ProbingDevice implements Claim.Listener {
  final VirtualSubnet.Node node;
  final List<InetAddress> lostTo = new ArrayList<>();

  ProbingDevice(VirtualSubnet subnet, int host) {
    node = subnet.node(host);
  }

  /** The records of one name, and PTRs to it. */
  static Holding holding(String... lines) {
    List<Record> all = ZoneText.records(String.join("\n", lines));
    return new Holding(
        all.stream().filter(record -> record.getType() != Type.PTR).toList(),
        all.stream().filter(record -> record.getType() == Type.PTR).toList(),
        Optional.empty());
  }

  Claim publish(String... lines) {
    Holding holding = holding(lines);
    Claim claim = node.engine.responder().claim(holding, this);
    claim.publish(holding);
    return claim;
  }

  @Override
  public void won() {}

  @Override
  public void lost(InetAddress holder) {
    lostTo.add(holder);
  }

  @Override
  public void superseded(InetAddress proxy) {
    lostTo.add(proxy);
  }
}

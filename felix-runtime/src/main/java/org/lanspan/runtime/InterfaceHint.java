package org.lanspan.runtime;

import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.lanspan.api.control.Table;
import org.lanspan.api.net.Addresses;

/** Lists this machine's network interfaces for an operator who has configured no link. */
final class InterfaceHint {
  private InterfaceHint() {}

  static List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("lanspan: no link is configured. The interfaces here are:");
    Table table = new Table();
    String example = "IFACE";
    try {
      for (NetworkInterface each :
          NetworkInterface.networkInterfaces()
              .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
              .toList()) {
        List<String> addresses = each.inetAddresses().map(Addresses::text).sorted().toList();
        table.row("  " + each.getName(), each.isUp() ? "up" : "down", String.join(" ", addresses));
        if (example.equals("IFACE")
            && each.isUp()
            && !each.isLoopback()
            && each.supportsMulticast()) {
          example = each.getName();
        }
      }
    } catch (SocketException e) {
      table.row("  none: " + e.getMessage());
    }
    lines.addAll(table.lines());
    lines.add("Serve one with: " + Main.asTyped() + " run --link " + example);
    return lines;
  }
}

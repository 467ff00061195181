package org.lanspan.api.net;

import java.net.Inet4Address;
import java.net.InetAddress;

/** An IP version. */
public enum Family {
  IPV4,
  IPV6;

  public static Family of(InetAddress address) {
    return address instanceof Inet4Address ? IPV4 : IPV6;
  }
}

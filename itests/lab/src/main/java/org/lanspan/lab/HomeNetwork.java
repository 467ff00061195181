package org.lanspan.lab;

import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.RawClient;

/**
 * The usual test network: a gateway that is host 1 of {@code lan} (192.168.1.0/24, fd00:1::/64) and
 * of {@code iot} (192.168.2.0/24, fd00:2::/64), and a client that is host 10 of {@code lan}.
 */
public record HomeNetwork(Link lan, Link iot, Host gateway, Host client) {
  /** Lanspan's configuration for it. Options appended to this go to the link {@code iot}. */
  public static final String CONFIGURATION =
      """
      config dns
        list listen '127.0.0.1:5300'
        list listen '192.168.1.1:5300'
        list listen '[fd00:1::1]:5300'

      config link 'lan'
        option interface 'lan'

      config link 'iot'
        option interface 'iot'
      """;

  /**
   * For a test that counts a first browse's answers. On a loaded machine the devices themselves can
   * miss the default 200 ms, which the benchmark uses.
   */
  public static final String PATIENT_CONFIGURATION = CONFIGURATION + "  option gather_ms '800'\n";

  public static HomeNetwork in(Lab lab) {
    Link lan = lab.link("lan");
    Link iot = lab.link("iot");
    return new HomeNetwork(lan, iot, lan.host("gateway", 1).join(iot, 1), lan.host("client", 10));
  }

  public Lanspan startLanspan() {
    return new Lanspan(gateway).start(CONFIGURATION);
  }

  /** The client asking Lanspan. */
  public Dig dig() {
    return new Dig(client, lan.v4(1), Lanspan.PORT);
  }

  public RawClient rawClient() {
    return new RawClient(client, lan, lan.v4(1), Lanspan.PORT);
  }
}

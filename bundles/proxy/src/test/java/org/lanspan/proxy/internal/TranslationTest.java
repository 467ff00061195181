package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.testkit.ZoneText;

/** Names, TTLs and additionals in unicast answers (RFC 8766 §5.5, RFC 6763 §12). */
class TranslationTest extends ProxyFixture {
  @Test
  void oneBrowseResolvesAService() {
    hear(printer("a", "192.168.7.20", "fd00:7::20"));
    Pending query = ask("_ipp._tcp.svc.test PTR");
    assertThat(query.records()).containsExactly("_ipp._tcp.svc.test. 10 PTR a._ipp._tcp.svc.test.");
    assertThat(query.additionals())
        .containsExactly(
            "a._ipp._tcp.svc.test. 10 SRV 0 0 631 a.host.test.",
            "a._ipp._tcp.svc.test. 10 TXT rp=print",
            "a.host.test. 10 A 192.168.7.20",
            "a.host.test. 10 AAAA fd00:7:0:0:0:0:0:20");
  }

  @Test
  void aHostOfSeveralServicesIsGivenOnce() {
    hear(printer("a", "192.168.7.20") + printer("b").replace("631 b.", "631 a."));
    assertThat(ask("_ipp._tcp.svc.test PTR").additionals())
        .hasSize(5)
        .containsOnlyOnce("a.host.test. 10 A 192.168.7.20");
  }

  @Test
  void anAnswerFromTheHostZoneStaysInIt() {
    hear(printer("a", "192.168.7.20"));
    assertThat(ask("_ipp._tcp.host.test PTR").records())
        .containsExactly("_ipp._tcp.host.test. 10 PTR a._ipp._tcp.host.test.");
  }

  @Test
  void theOwnerTakesTheZoneAndTheCaseThatWereAsked() {
    hear("Laser.local. 120 A 192.168.7.20");
    assertThat(ask("lASER.SVC.test A").records())
        .containsExactly("lASER.SVC.test. 10 A 192.168.7.20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          _services._dns-sd._udp | PTR _ipp._tcp.local.  | PTR _ipp._tcp.svc.test.
          _x._tcp | PTR a._x._tcp.example.com.           | PTR a._x._tcp.example.com.
          x | PTR My\\032\\195\\169\\.x.local.           | PTR My\\032\\195\\169\\.x.svc.test.
          x | CNAME Prnt.local.                          | CNAME Prnt.host.test.
          x._x._tcp | CNAME y._x._tcp.local.             | CNAME y._x._tcp.svc.test.
          x | MX 5 mail.local.                           | MX 5 mail.host.test.
          x | HTTPS 1 web.local. alpn=h2                 | HTTPS 1 web.host.test. alpn=h2
          x | RP a.local. b.local.                       | RP a.svc.test. b.svc.test.
          x | NAPTR 1 2 "s" "" "" _s._udp.local.         | NAPTR 1 2 "s" "" "" _s._udp.svc.test.
          x | HINFO "a.local." "b"                       | HINFO "a.local." "b"
          x | TXT "key" "key=" "\\000\\255" "a=b.local." | TXT "key" "key=" "\\000\\255" "a=b.local."
          """)
  void namesInDataMoveToTheirZoneAndNothingElseChanges(String owner, String heard, String served) {
    hear(owner + ".local. 120 " + heard);
    assertThat(ask(owner + ".svc.test " + heard.split(" ", 2)[0]).records())
        .isEqualTo(normal(owner + ".svc.test. 10 " + served));
  }

  @Test
  void aReverseAnswerNamesTheHostZone() {
    Pending query = ask("20.7.168.192.in-addr.arpa PTR");
    assertThat(questionsWithin(5)).containsExactly("20.7.168.192.in-addr.arpa. PTR");
    hear("20.7.168.192.in-addr.arpa. 120 PTR a.local.");
    assertThat(query.records()).containsExactly("20.7.168.192.in-addr.arpa. 10 PTR a.host.test.");
    assertThat(query.tookMillis).isEqualTo(5);
  }

  @Test
  void anAliasIsFollowedOnTheLink() {
    hear("thing.local. 120 CNAME prnt.local.");
    Pending query = ask("thing.host.test A");
    assertThat(questionsWithin(5)).containsExactly("prnt.local. A");
    hear("prnt.local. 120 A 192.168.7.20");
    assertThat(query.records())
        .containsExactly(
            "thing.host.test. 10 CNAME prnt.host.test.", "prnt.host.test. 10 A 192.168.7.20");
  }

  @Test
  void aLoopOfAliasesEnds() {
    hear("a.local. 120 CNAME b.local.\nb.local. 120 CNAME a.local.");
    assertThat(ask("a.host.test A").records()).hasSize(2);
  }

  @Test
  void aNameThatWouldBeTooLongIsLeftOut() {
    String longest = ("x".repeat(61) + ".").repeat(4) + "local.";
    hear("x.local. 120 CNAME " + longest);
    assertThat(ask("x.host.test CNAME").noData().reason()).contains("too long");
  }

  @Test
  void aSetHasOneTtlThatOutlastsNoneOfIt() {
    hear("a.local. 120 A 192.168.7.20\na.local. 4 A 192.168.7.21");
    assertThat(ask("a.host.test A").records())
        .containsExactlyInAnyOrder(
            "a.host.test. 4 A 192.168.7.20", "a.host.test. 4 A 192.168.7.21");
  }

  @Test
  void anNsecQueryAsksForEverythingAndListsWhatIsUsable() {
    Pending query = ask("a.host.test NSEC");
    assertThat(questionsWithin(5)).containsExactly("a.local. ANY");
    hear("a.local. 120 A 192.168.7.20\na.local. 120 NSEC a.local. A AAAA HINFO");
    hearAfter(50, "a.local. 120 AAAA fe80::20\na.local. 120 HINFO \"x\" \"y\"");
    assertThat(query.records())
        .containsExactly("a.host.test. 10 NSEC \\000.a.host.test. A HINFO NSEC");
  }

  @Test
  void aDeviceCannotDelegateAName() {
    hear("a.local. 120 NS evil.example.\na.local. 120 A 192.168.7.20");
    assertThat(ask("a.host.test ANY").records()).containsExactly("a.host.test. 10 A 192.168.7.20");
  }

  @ParameterizedTest
  @CsvSource({
    "adminurl=http://prnt.local/status.html, adminurl=http://prnt.host.test/status.html",
    "AdminURL=https://Prnt.LOCAL.:631/a.local/, AdminURL=https://Prnt.host.test.:631/a.local/",
    "adminurl=http://me@prnt.local, adminurl=http://me@prnt.host.test",
    "adminurl=http://prnt.local.example/, adminurl=http://prnt.local.example/",
    "adminurl=http://192.168.7.20/a.local, adminurl=http://192.168.7.20/a.local",
    "note=http://prnt.local/, note=http://prnt.local/"
  })
  void onlyTheHostOfAnAdminUrlIsTranslated(String heard, String served) {
    hear("a._ipp._tcp.local. 120 TXT \"" + heard + "\"");
    assertThat(ask("a._ipp._tcp.svc.test TXT").records())
        .isEqualTo(normal("a._ipp._tcp.svc.test. 10 TXT \"" + served + "\""));
  }

  @Test
  void anAdminUrlThatWouldNotFitStaysAsItIs() {
    String url = "adminurl=http://prnt.local/" + "x".repeat(228);
    hear("a._ipp._tcp.local. 120 TXT \"" + url + "\"");
    assertThat(ask("a._ipp._tcp.svc.test TXT").records().get(0)).contains(url);
  }

  @ParameterizedTest
  @CsvSource({
    "true, _ipp, rp=x Staple=F URF=W8 vendor=1, \"rp=x\" \"URF=W8\"",
    "true, _ipps, Staple=F, \"\"",
    "true, _printer, Staple=F, \"Staple=F\"",
    "false, _ipp, Staple=F, \"Staple=F\""
  })
  void trimmingConcernsIppPrintersOnly(boolean trim, String type, String heard, String served) {
    zone.configure(settings(200, true, trim, false));
    hear("a." + type + "._tcp.local. 120 TXT " + heard);
    assertThat(ask("a." + type + "._tcp.svc.test TXT").records())
        .isEqualTo(normal("a." + type + "._tcp.svc.test. 10 TXT " + served));
  }

  /** As it would be printed, with quotes only where they are needed. */
  private static List<String> normal(String line) {
    return ZoneText.lines(ZoneText.records(line));
  }
}

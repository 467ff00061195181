package org.lanspan.srp.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lanspan.testkit.WireText.bytes;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.net.Addresses;
import org.lanspan.crypto.SigningKey;
import org.lanspan.srp.internal.TestRegistrar;
import org.lanspan.srp.internal.client.io.StreamNetwork;
import org.lanspan.testkit.SrpDevice;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** The requester against our registrar. */
class RequesterTest implements RequesterNetwork {
  private static final Server GATEWAY =
      new Server(Addresses.parseEndpoint("192.168.1.1:5300"), false);
  private static final SigningKey KEY = SigningKey.of(new byte[] {1});
  private static final DeviceDescription NAS =
      new DeviceDescription(
          Names.parse("nas"),
          List.of(),
          Optional.of(
              new DeviceDescription.Service(
                  Names.parse("Files._smb._tcp"),
                  List.of(Names.parse("_a._sub._smb._tcp")),
                  445,
                  List.of("k=v"))),
          Optional.empty());

  private final List<String> output = new ArrayList<>();
  private final List<Long> sleeps = new ArrayList<>();
  private final List<Record> dns = new ArrayList<>();
  private int outages;
  private int exchanges;
  private long secondsAnExchange;
  private int sleepsAllowed;
  private TestRegistrar srp;

  @BeforeEach
  void start(@TempDir Path folder) {
    srp = new TestRegistrar(folder);
  }

  @Override
  public Message exchange(Server server, Function<InetAddress, byte[]> request) throws IOException {
    if (outages > 0) {
      outages--;
      throw new IOException("no answer");
    }
    exchanges++;
    byte[] sent = request.apply(Addresses.parse("192.168.1.10"));
    Message message = new Message(sent);
    if (message.getHeader().getOpcode() == Opcode.UPDATE) {
      return srp.respondTo(sent);
    }
    Record question = message.getQuestion();
    dns.stream()
        .filter(
            record ->
                record.getName().equals(question.getName())
                    && record.getType() == question.getType())
        .forEach(record -> message.addRecord(record, Section.ANSWER));
    return message;
  }

  /** Never set, so the updates have no dates. Only exchanges take time. */
  @Override
  public Instant now() {
    return Instant.EPOCH.plusSeconds(exchanges * secondsAnExchange);
  }

  @Override
  public void sleep(long millis) throws InterruptedException {
    if (sleeps.size() == sleepsAllowed) {
      throw new InterruptedException();
    }
    sleeps.add(millis);
    srp.pass(millis / 1000);
  }

  private SrpRequester requester() {
    SrpRequester.Target target =
        new SrpRequester.Target(Names.parse("srp.home.arpa"), List.of(GATEWAY));
    return new SrpRequester(this, () -> target, KEY, NAS, 86_400, new Random(1), output::add);
  }

  private SrpRequester.Target discover() throws IOException, InterruptedException {
    return new RegistrarDiscovery(
            this, List.of(GATEWAY.address()), List.of(Names.parse("home.arpa")), Optional.empty())
        .locate();
  }

  @Test
  void registersWithTheAddressOfItsConnection() throws Exception {
    assertThat(requester().register(true)).isEqualTo(7200);

    assertThat(srp.lookup("nas", Type.A)).containsExactly("192.168.1.10");
    assertThat(srp.lookup("_a._sub._smb._tcp", Type.PTR)).containsExactly("Files._smb._tcp");
    assertThat(srp.lookup("Files._smb._tcp", Type.TXT)).containsExactly("k=v");
  }

  @Test
  void refreshesAt80To85PercentOfTheGrantedLease() {
    sleepsAllowed = 6;
    assertThatThrownBy(() -> requester().keepRegistered(output::add))
        .isInstanceOf(InterruptedException.class);

    assertThat(sleeps.get(0)).as("the first wait").isBetween(1L, 3000L);
    assertThat(sleeps.subList(1, 6))
        .allSatisfy(millis -> assertThat(millis).isBetween(5_760_000L, 6_120_000L));
    assertThat(output)
        .containsExactly(
            "registered Files._smb._tcp.srp.home.arpa on nas.srp.home.arpa with 192.168.1.1:5300 for 7200 s");
    assertThat(srp.lookup("nas", Type.A)).hasSize(1);
  }

  @Test
  void slowResponseDoesNotPutOffTheRefresh() {
    srp.set("max_lease", 30);
    secondsAnExchange = 6;
    sleepsAllowed = 2;
    assertThatThrownBy(() -> requester().keepRegistered(output::add))
        .isInstanceOf(InterruptedException.class);
    assertThat(sleeps.get(1)).isBetween(18_000L, 19_500L);
  }

  @Test
  void backsOffWhileTheRegistrarIsAway() {
    outages = 8;
    sleepsAllowed = 9;
    assertThatThrownBy(() -> requester().keepRegistered(output::add))
        .isInstanceOf(InterruptedException.class);

    assertThat(sleeps.subList(1, 9))
        .extracting(millis -> millis / 1000)
        .containsExactly(1L, 2L, 4L, 8L, 16L, 32L, 60L, 60L);
    assertThat(srp.lookup("nas", Type.A)).hasSize(1);
  }

  @Test
  void renamesOnlyTheHostIfOnlyThatIsTaken() throws Exception {
    srp.register(new SrpDevice("nas").update("10.0.0.1"));
    requester().register(true);

    assertThat(srp.lookup("Files._smb._tcp", Type.SRV)).containsExactly("0 0 445 nas-2");
  }

  @Test
  void renamesOnlyTheInstanceIfOnlyThatIsTaken() throws Exception {
    srp.register(new SrpDevice("rival").update("10.0.0.1").service("Files._smb._tcp", 1, ""));
    requester().register(true);

    assertThat(srp.lookup("Files (2)._smb._tcp", Type.SRV)).containsExactly("0 0 445 nas");
  }

  @Test
  void longNameLosesWholeCharactersToItsNumber() {
    DeviceDescription device =
        new DeviceDescription(
            Names.parse("é".repeat(31)), List.of(), Optional.empty(), Optional.empty());
    assertThat(Names.text(device.renamed(2, 1).host())).isEqualTo("é".repeat(30) + "-2");
  }

  @Test
  void refusalEndsItWithTheRegistrarsReason() {
    srp.set("reserved", "nas");
    sleepsAllowed = 1;

    assertThatThrownBy(() -> requester().keepRegistered(output::add))
        .hasMessage("192.168.1.1:5300 answered REFUSED: the name nas is reserved");
  }

  @Test
  void removalKeepsTheName() throws Exception {
    SrpRequester requester = requester();
    requester.register(true);
    requester.remove();

    assertThat(srp.lookup("_smb._tcp", Type.PTR)).isEmpty();
    assertThat(srp.lookup("nas", Type.KEY)).hasSize(1);
  }

  @Test
  void discoversTheDomainAndPrefersTls() throws Exception {
    dns.addAll(
        ZoneText.records(
            """
            r._dns-sd._udp.home.arpa. 10 PTR srp.home.arpa.
            _dnssd-srp._tcp.srp.home.arpa. 10 SRV 0 0 5300 gw.home.arpa.
            gw.home.arpa. 10 A 192.168.1.1
            """));
    assertThat(discover())
        .isEqualTo(new SrpRequester.Target(Names.parse("srp.home.arpa"), List.of(GATEWAY)));

    dns.add(ZoneText.record("_dnssd-srp-tls._tcp.srp.home.arpa. 10 SRV 0 0 8853 gw.home.arpa."));
    assertThat(discover().servers())
        .extracting(Server::toString)
        .containsExactly("192.168.1.1:8853 over TLS");
  }

  @Test
  void aZoneThatLeavesNoRoomForTheNamesIsARefusal() {
    SrpRequester.Target target =
        new SrpRequester.Target(Names.parse(("x".repeat(60) + ".").repeat(4)), List.of(GATEWAY));
    SrpRequester requester =
        new SrpRequester(this, () -> target, KEY, NAS, 7200, new Random(1), output::add);
    assertThatThrownBy(() -> requester.register(true))
        .isInstanceOf(SrpRequester.Refused.class)
        .hasMessageContaining("is too long for");
  }

  @Test
  void aResponseOfAnotherKindOrAMalformedOneIsNamedAsSuch() {
    byte[] query = bytes("0007 0100 0001 0000 0000 0000 'gw' 00 0001 0001");
    byte[] emptyAddress = bytes("0007 a800 0000 0001 0000 0000 'gw' 00 0001 0001 00000078 0000");
    for (byte[] response : List.of(query, emptyAddress)) {
      assertThatThrownBy(() -> StreamNetwork.read(GATEWAY, query, response))
          .hasMessage("192.168.1.1:5300 answered another request");
    }
    assertThatThrownBy(() -> StreamNetwork.read(GATEWAY, query, bytes("0007 8400 0001")))
        .hasMessage("192.168.1.1:5300 sent a malformed response");
  }

  @Test
  void failedDiscoverySaysWhatToGive() {
    assertThatThrownBy(this::discover).hasMessageContaining("give --zone, --resolver or --server");
  }
}

package org.lanspan.push.internal.watch;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.lanspan.fuzz.Checks;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.Responses;
import org.lanspan.fuzz.Step;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** Whatever the resolver says, {@code watch} gets servers or a printable error. */
public final class DiscoveryTarget implements FuzzTarget {
  private static final int HEADER_BYTES = 12;

  @Override
  public List<byte[]> seeds() {
    return List.of(
        Step.script(Responses.A, Responses.SOA, Responses.SRV, Responses.A, Responses.AAAA),
        Step.script(Responses.SOA, Responses.SRV, Responses.answer("0001", "")));
  }

  @Override
  public boolean run(byte[] input) {
    Responses responses = new Responses(input);
    PushServerDiscovery.Lookup resolver =
        (name, type) -> {
          Message query = new Message(8765);
          query.addRecord(Record.newRecord(name, type, DClass.IN), Section.QUESTION);
          byte[] wire = query.toWire();
          return UdpResolvers.read(query, withQuestion(wire, responses.to(wire)));
        };
    try {
      List<PushServerDiscovery.Target> servers =
          new PushServerDiscovery(resolver, new Random(2782))
              .serversOf(Names.parse("_ipp._tcp.iot.example"));
      assertFalse(servers.isEmpty());
      servers.forEach(server -> Checks.printable(server.host()));
      return true;
    } catch (IOException refusal) {
      Checks.printable(refusal.getMessage());
      return false;
    }
  }

  /** Puts the query's question first, or next to nothing would get past that check. */
  private static byte[] withQuestion(byte[] query, byte[] response) {
    if (response.length < HEADER_BYTES) {
      return response;
    }
    ByteBuffer whole = ByteBuffer.allocate(query.length + response.length - HEADER_BYTES);
    whole.put(query).put(response, HEADER_BYTES, response.length - HEADER_BYTES);
    return whole.put(0, response, 0, HEADER_BYTES).put(5, (byte) (response[5] + 1)).array();
  }
}

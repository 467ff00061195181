package org.lanspan.control.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.fuzz.FuzzTarget;

/** Both ends: a request is refused or survives writing, and a reply gives no more than it holds. */
public final class ControlTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() throws IOException {
    ByteArrayOutputStream replied = new ByteArrayOutputStream();
    ControlReply reply = new ControlReply(new DataOutputStream(replied));
    reply.print("é");
    reply.error("no");
    reply.exit(1);
    ControlRequest request =
        new ControlRequest("why", List.of("é", ""), Map.of("client", List.of("::1")));
    return List.of(written(request), replied.toByteArray());
  }

  @Override
  public boolean run(byte[] input) throws IOException {
    Optional<ControlRequest> request = request(input);
    if (request.isPresent()) {
      assertEquals(request, request(written(request.get())));
    }
    List<String> lines = new ArrayList<>();
    try {
      ControlReply.read(stream(input), lines::add, lines::add);
    } catch (IOException refusal) {
      // The client reports that the instance hung up.
    }
    assertTrue(lines.stream().mapToInt(line -> 5 + line.length()).sum() <= input.length);
    return request.isPresent();
  }

  private static Optional<ControlRequest> request(byte[] input) {
    try {
      return Optional.of(ControlRequest.read(stream(input)));
    } catch (IOException refusal) {
      return Optional.empty();
    }
  }

  private static byte[] written(ControlRequest request) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    request.write(new DataOutputStream(out));
    return out.toByteArray();
  }

  private static DataInputStream stream(byte[] input) {
    return new DataInputStream(new ByteArrayInputStream(input));
  }
}

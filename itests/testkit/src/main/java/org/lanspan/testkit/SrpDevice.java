package org.lanspan.testkit;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Builds and signs SRP Updates for tests. The JDK signs them, so they share no code with the
 * registrar.
 */
public final class SrpDevice {
  public static final String ZONE = "default.service.arpa.";

  private record Scheme(String keyKind, int bits, String signature, int keyBytes) {}

  private static final Map<Integer, Scheme> SCHEMES =
      Map.of(
          13, new Scheme("EC", 256, "SHA256withECDSAinP1363Format", 64),
          14, new Scheme("EC", 384, "SHA384withECDSAinP1363Format", 96),
          15, new Scheme("Ed25519", 255, "Ed25519", 32),
          16, new Scheme("Ed448", 448, "Ed448", 57));

  private final String host;
  private final int algorithm;
  private final KeyPair keys;

  /** With a new P-256 key. */
  public SrpDevice(String host) {
    this(host, 13);
  }

  public SrpDevice(String host, int algorithm) {
    this(host, algorithm, generate(scheme(algorithm)));
  }

  private SrpDevice(String host, int algorithm, KeyPair keys) {
    this.host = host;
    this.algorithm = algorithm;
    this.keys = keys;
  }

  /** The same key under another host name. */
  public SrpDevice named(String newHost) {
    return new SrpDevice(newHost, algorithm, keys);
  }

  public byte[] publicKey() {
    byte[] encoded = keys.getPublic().getEncoded();
    return Arrays.copyOfRange(
        encoded, encoded.length - scheme(algorithm).keyBytes(), encoded.length);
  }

  /** The data of its KEY record, in zone-file syntax. */
  public String keyText() {
    return "0 3 " + algorithm + " " + Base64.getEncoder().encodeToString(publicKey());
  }

  public byte[] sign(byte[] data) {
    try {
      Signature signer = Signature.getInstance(scheme(algorithm).signature());
      signer.initSign(keys.getPrivate());
      signer.update(data);
      return signer.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** An update that describes the host with these addresses. */
  public Draft update(String... addresses) {
    Draft draft = new Draft().delete(host).add(host + " 120 KEY " + keyText());
    for (String address : addresses) {
      draft.add(host + " 120 " + (address.contains(":") ? "AAAA " : "A ") + address);
    }
    return draft;
  }

  /** An update with no records yet. */
  public Draft blank() {
    return new Draft();
  }

  /** An update being written. Names are in zone-file syntax, relative to the zone. */
  public final class Draft {
    private final List<Function<Name, Record>> records = new ArrayList<>();
    private final Map<Integer, byte[]> options = new LinkedHashMap<>();
    private Name zone = Name.fromConstantString(ZONE);
    private long inception;
    private long expiration;

    private Draft() {
      lease(3600, 86_400);
    }

    public Draft in(String newZone) {
      zone = Name.fromConstantString(newZone);
      return this;
    }

    /** Describes an instance such as {@code lamp._hap._udp}, with a PTR for each subtype too. */
    public Draft service(String instance, int port, String txt, String... subtypes) {
      String type = instance.substring(instance.indexOf("._") + 1);
      add(type + " 120 PTR " + instance);
      for (String subtype : subtypes) {
        add(subtype + "._sub." + type + " 120 PTR " + instance);
      }
      return delete(instance)
          .add(instance + " 120 SRV 0 0 " + port + " " + host)
          .add(instance + " 120 TXT \"" + txt + "\"");
    }

    /** "Add To An RRset". */
    public Draft add(String line) {
      return raw(origin -> read(line, origin));
    }

    /** "Delete All RRsets From A Name". */
    public Draft delete(String name) {
      return raw(
          origin ->
              Record.newRecord(read(name + " 0 TXT x", origin).getName(), Type.ANY, DClass.ANY, 0));
    }

    /** "Delete An RR From An RRset". */
    public Draft deleteRecord(String line) {
      return raw(
          origin -> {
            Record record = read(line, origin);
            return Record.newRecord(
                record.getName(), record.getType(), DClass.NONE, 0, record.rdataToWireCanonical());
          });
    }

    /** Any record, made for the zone. */
    public Draft raw(Function<Name, Record> record) {
      records.add(record);
      return this;
    }

    /** One number gives the option's short form, and none leaves it out. */
    public Draft lease(long... seconds) {
      ByteBuffer data = ByteBuffer.allocate(4 * seconds.length);
      Arrays.stream(seconds).forEach(value -> data.putInt((int) value));
      options.put(2, data.array());
      options.values().removeIf(option -> option.length == 0);
      return this;
    }

    public Draft option(int code, byte[] data) {
      options.put(code, data);
      return this;
    }

    /** The signature's dates in Unix time, which are otherwise zero. */
    public Draft valid(long from, long until) {
      inception = from;
      expiration = until;
      return this;
    }

    /** The message before it is signed. */
    public Message message() {
      Message update = new Message();
      update.getHeader().setOpcode(Opcode.UPDATE);
      update.addRecord(Record.newRecord(zone, Type.SOA, DClass.IN), Section.ZONE);
      records.forEach(record -> update.addRecord(record.apply(zone), Section.UPDATE));
      List<EDNSOption> all = new ArrayList<>();
      options.forEach((code, data) -> all.add(new GenericEDNSOption(code, data)));
      update.addRecord(new OPTRecord(1232, 0, 0, 0, all), Section.ADDITIONAL);
      return update;
    }

    public byte[] signed() {
      return signed(message());
    }

    /** Appends a SIG(0) to the message (RFC 2931 §3.1). */
    public byte[] signed(Message update) {
      byte[] signer = read(host + " 0 TXT x", zone).getName().toWire();
      ByteBuffer head = ByteBuffer.allocate(18 + signer.length);
      head.putShort((short) 0).put((byte) algorithm).put((byte) 0).putInt(0);
      head.putInt((int) expiration).putInt((int) inception).putShort((short) 0).put(signer);
      byte[] body = update.toWire();
      byte[] signature =
          sign(
              ByteBuffer.allocate(head.capacity() + body.length)
                  .put(head.array())
                  .put(body)
                  .array());
      int length = head.capacity() + signature.length;
      ByteBuffer wire = ByteBuffer.allocate(body.length + 11 + length).put(body);
      wire.put((byte) 0).putShort((short) Type.SIG).putShort((short) DClass.ANY).putInt(0);
      wire.putShort((short) length).put(head.array()).put(signature);
      return wire.putShort(10, (short) (wire.getShort(10) + 1)).array();
    }
  }

  private static Record read(String line, Name origin) {
    return ZoneText.record("$ORIGIN " + origin + "\n" + line);
  }

  private static Scheme scheme(int algorithm) {
    return Objects.requireNonNull(SCHEMES.get(algorithm));
  }

  private static KeyPair generate(Scheme scheme) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(scheme.keyKind());
      generator.initialize(scheme.bits());
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}

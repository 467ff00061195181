package org.lanspan.container;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.lanspan.api.net.Addresses;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;

/** One DNS Push subscription to a host's IPv4 addresses. It never reconnects, so a break shows. */
final class OpenPushSubscription implements AutoCloseable {
  private static final int SUBSCRIBE = 0x40;
  private static final int PUSH = 0x41;

  private final Socket socket;
  private final Set<String> addresses = new HashSet<>();

  OpenPushSubscription(int port, X509Certificate server, String host)
      throws IOException, GeneralSecurityException {
    socket =
        trusting(server).getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) FelixTestBase.PATIENCE.toMillis());
    byte[] name = Name.fromString(host).toWire();
    DNSOutput out = new DNSOutput();
    for (int field :
        new int[] {20 + name.length, 1, 0x3000, 0, 0, 0, 0, SUBSCRIBE, name.length + 4}) {
      out.writeU16(field);
    }
    out.writeByteArray(name);
    out.writeU32(0x0001_0001);
    socket.getOutputStream().write(out.toByteArray());
    if (read().readU32() != 0x0001_b000) {
      throw new IOException("the subscription was not accepted");
    }
  }

  /** Applies what is pushed until it holds this address and no other. */
  void awaitOnly(String address) throws IOException {
    while (!addresses.equals(Set.of(address))) {
      DNSInput in = read();
      in.jump(12);
      int type = in.readU16();
      if (type != PUSH) {
        throw new AssertionError("TLV " + type + " came while it held " + addresses);
      }
      in.readU16();
      while (in.remaining() > 0) {
        apply(in);
      }
    }
  }

  private void apply(DNSInput in) throws IOException {
    Name owner = new Name(in);
    if (in.readU32() != 0x0001_0001) {
      throw new AssertionError("not an address of " + owner);
    }
    long ttl = in.readU32();
    byte[] data = in.readByteArray(in.readU16());
    if (ttl == 0xFFFF_FFFEL) {
      addresses.clear();
    } else if (ttl == 0xFFFF_FFFFL) {
      addresses.remove(Addresses.text(Addresses.of(data)));
    } else {
      addresses.add(Addresses.text(Addresses.of(data)));
    }
  }

  private DNSInput read() throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    return new DNSInput(in.readNBytes(in.readUnsignedShort()));
  }

  private static SSLContext trusting(X509Certificate server)
      throws IOException, GeneralSecurityException {
    KeyStore roots = KeyStore.getInstance("PKCS12");
    roots.load(null, null);
    roots.setCertificateEntry("server", server);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(roots);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

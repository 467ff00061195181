package org.lanspan.proxy.internal.translate;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.DnsSdName.Kind;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Rewrites the {@code .local} names in mDNS records into the unicast zone that was asked (RFC 8766
 * §5.5). A result is empty if a name in it would be too long.
 *
 * @param services where {@code .local} names go that are not those of hosts
 * @param hosts where host names go
 */
public record RecordTranslator(Name services, Name hosts, boolean trimPrinterTxt) {
  /** For one-shot queries (RFC 8766 §5.5.1). */
  public static final long MAX_TTL = 10;

  /** For the target of an alias, which may be either. */
  public Optional<Name> hostOrService(Name name) {
    return moved(name, DnsSdName.kindOf(name) == Kind.HOST ? hosts : services);
  }

  public Optional<Record> record(Record local, Name owner, long ttl) {
    // The commonest two are not written out and read again.
    if (local instanceof PTRRecord ptr) {
      return moved(ptr.getTarget(), services)
          .map(target -> new PTRRecord(owner, DClass.IN, ttl, target));
    } else if (local instanceof SRVRecord srv) {
      return moved(srv.getTarget(), hosts)
          .map(
              to ->
                  new SRVRecord(
                      owner,
                      DClass.IN,
                      ttl,
                      srv.getPriority(),
                      srv.getWeight(),
                      srv.getPort(),
                      to));
    }
    int type = local.getType();
    byte[] rdata = Rdata.of(local);
    Optional<byte[]> translated =
        type == Type.TXT
            ? Optional.of(
                PrinterTxtRewriter.rewrite(
                    rdata, hosts, trimPrinterTxt && PrinterTxtRewriter.isPrinter(local.getName())))
            : withNamesMoved(type, rdata);
    return translated.map(data -> Record.newRecord(owner, type, DClass.IN, ttl, data));
  }

  private Optional<byte[]> withNamesMoved(int type, byte[] rdata) {
    int start = firstName(type, rdata);
    if (start < 0) {
      return Optional.of(rdata);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    DNSInput in = new DNSInput(rdata);
    try {
      out.writeBytes(in.readByteArray(start));
      for (int left = Math.max(1, Rdata.names(type)); left > 0; left--) {
        Optional<Name> name = inData(type, new Name(in));
        if (name.isEmpty()) {
          return Optional.empty();
        }
        out.writeBytes(name.get().toWire());
      }
    } catch (IOException e) {
      return Optional.empty();
    }
    out.writeBytes(in.readByteArray());
    return Optional.of(out.toByteArray());
  }

  private Optional<Name> inData(int type, Name name) {
    return switch (type) {
      case Type.MX, Type.AFSDB, Type.RT, Type.KX, Type.SVCB, Type.HTTPS -> moved(name, hosts);
      case Type.CNAME, Type.NAPTR -> hostOrService(name);
      default -> moved(name, services);
    };
  }

  /** Where the names in this type's data begin, or -1 if it has none. */
  private static int firstName(int type, byte[] rdata) {
    return switch (type) {
      case Type.SVCB, Type.HTTPS -> 2;
      case Type.NAPTR -> {
        int at = 4;
        for (int strings = 0; strings < 3 && at < rdata.length; strings++) {
          at += 1 + (rdata[at] & 0xFF);
        }
        yield at;
      }
      default -> Rdata.names(type) == 0 ? -1 : Rdata.bytesBeforeNames(type);
    };
  }

  private static Optional<Name> moved(Name name, Name zone) {
    return name.subdomain(Names.LOCAL) ? Names.move(name, Names.LOCAL, zone) : Optional.of(name);
  }
}

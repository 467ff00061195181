package org.lanspan.diagnosis.internal;

import java.util.List;
import org.lanspan.api.control.Json;
import org.lanspan.api.net.Addresses;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.wire.Names;
import org.xbill.DNS.SRVRecord;

/**
 * A service instance's name, type, host, port and addresses, escaped for showing to the operator.
 *
 * @param host empty if no SRV record was heard
 */
public record ServiceText(String name, String type, String host, int port, List<String> addresses) {
  public static ServiceText of(ServiceInstance service) {
    DnsSdName name = DnsSdName.of(service.name());
    return new ServiceText(
        name.instanceText(),
        name.serviceTypeText(),
        service.srv().map(srv -> Names.text(srv.getTarget())).orElse(""),
        service.srv().map(SRVRecord::getPort).orElse(0),
        service.device().stream()
            .flatMap(it -> it.addresses().stream())
            .map(Addresses::text)
            .toList());
  }

  public Json addTo(Json json, int maxAddresses) {
    return json.with("name", name)
        .with("type", type)
        .with("host", host)
        .with("port", port)
        .with("addresses", addresses.stream().limit(maxAddresses).toList());
  }
}

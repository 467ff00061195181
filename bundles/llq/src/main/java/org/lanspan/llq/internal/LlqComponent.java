package org.lanspan.llq.internal;

import java.security.SecureRandom;
import java.util.List;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.server.OptionHandler;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Offers an {@link LlqServer} on the DNS server's UDP sockets. */
@Component(immediate = true)
public final class LlqComponent implements OptionHandler, ProtocolOffer, StatusSource {
  private final EventLoop loop;
  private final LlqServer server;
  private final CurrentService<Authority> authority;

  @Activate
  public LlqComponent(@Reference EventLoop loop, @Reference MemoryBudget memory) {
    this.loop = loop;
    server = new LlqServer(loop, memory, SecureRandom::new);
    authority = new CurrentService<>(next -> server.authority = next);
  }

  @Deactivate
  void deactivate() {
    loop.run(server::close);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addAuthority(Authority added) {
    loop.run(() -> authority.add(added));
  }

  void removeAuthority(Authority removed) {
    loop.run(() -> authority.remove(removed));
  }

  @Override
  public int optionCode() {
    return LlqOption.CODE;
  }

  @Override
  public void received(byte[] message, Peer peer) {
    server.received(message, peer);
  }

  @Override
  public String service() {
    return "_dns-llq._udp";
  }

  @Override
  public Transport transport() {
    return Transport.UDP;
  }

  @Override
  public List<StatusItem> status() {
    return List.of(server.status());
  }
}

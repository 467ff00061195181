package org.lanspan.share.internal;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Policy;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.xbill.DNS.Name;

/**
 * The OSGi component that runs {@link ShareRoutes}, which answers in {@code .local} on one link for
 * another's devices. Its rules come from the policy, so it has no configuration.
 */
@Component(
    immediate = true,
    service = {RegistrationProxy.class, StatusSource.class, ShareComponent.class})
public final class ShareComponent implements RegistrationProxy, StatusSource {
  private final EventLoop loop;
  private final ShareRoutes sharing;
  private final CurrentService<Policy> policy;

  @Activate
  public ShareComponent(@Reference EventLoop loop, @Reference MemoryBudget memory) {
    this.loop = loop;
    this.sharing = new ShareRoutes(loop, memory);
    this.policy = CurrentService.subscribing(it -> it.follow(sharing::setRules));
  }

  @Deactivate
  void deactivate() {
    loop.run(
        () -> {
          policy.close();
          sharing.close();
        });
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addQuerier(Querier querier) {
    loop.run(() -> sharing.add(querier));
  }

  void removeQuerier(Querier querier) {
    loop.run(() -> sharing.remove(querier));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLender(Lender lender) {
    loop.run(() -> sharing.addLender(lender));
  }

  void removeLender(Lender lender) {
    loop.run(() -> sharing.removeLender(lender));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addPolicy(Policy added) {
    loop.run(() -> policy.add(added));
  }

  /** The last rules hold until a successor gives others. */
  void removePolicy(Policy removed) {
    loop.run(() -> policy.remove(removed));
  }

  void setSuppressUnusable(String link, boolean suppress) {
    loop.run(() -> sharing.setSuppressUnusable(link, suppress));
  }

  @Override
  public Cancellable attach(Registrar registrar) {
    return sharing.registry.attach(registrar);
  }

  @Override
  public void changed(Registration registration) {
    sharing.registry.changed(registration);
  }

  @Override
  public void removed(Name host) {
    sharing.registry.removed(host);
  }

  @Override
  public List<StatusItem> status() {
    return sharing.status();
  }
}

package org.lanspan.control.internal;

import java.util.Objects;
import java.util.stream.Stream;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Gives the bundles' command descriptions to a client that cannot read the updated jars. */
@Component
public record SyntaxCommand(BundleContext context) implements ControlCommand {
  @Activate
  public SyntaxCommand {}

  @Override
  public String name() {
    return "syntax";
  }

  @Override
  public int run(Invocation invocation) {
    Stream.of(context.getBundles())
        .map(bundle -> bundle.getHeaders("").get(Constants.PROVIDE_CAPABILITY))
        .filter(Objects::nonNull)
        .forEach(invocation::print);
    return DONE;
  }
}

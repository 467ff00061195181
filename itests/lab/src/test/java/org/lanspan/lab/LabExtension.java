package org.lanspan.lab;

import java.util.Optional;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.lanspan.lab.programs.FetchedPrograms;

/** Hands out labs, has JUnit close them, and decides whether this machine can run them. */
final class LabExtension implements ExecutionCondition, ParameterResolver {
  private static final Optional<String> OBSTACLE = Prerequisites.whyUnavailable();

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    boolean peers = context.getRequiredTestClass().getAnnotation(LabTest.class).peers();
    Optional<String> obstacle = peers ? OBSTACLE.or(FetchedPrograms::whyUnavailable) : OBSTACLE;
    if (obstacle.isEmpty()) {
      return ConditionEvaluationResult.enabled("the lab can run");
    }
    if ("true".equals(System.getenv("CI"))) {
      throw new IllegalStateException("CI=true forbids skipping, but " + obstacle.get());
    }
    // Maven counts skipped tests without saying why.
    System.err.println("Skipping " + context.getDisplayName() + ": " + obstacle.get());
    return ConditionEvaluationResult.disabled(obstacle.get());
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Lab.class;
  }

  @Override
  public Lab resolveParameter(ParameterContext parameter, ExtensionContext context) {
    String name =
        context.getRequiredTestClass().getSimpleName()
            + context.getTestMethod().map(method -> "." + method.getName()).orElse("");
    return context
        .getStore(ExtensionContext.Namespace.create(Lab.class))
        .getOrComputeIfAbsent(name, Lab::new, Lab.class);
  }
}

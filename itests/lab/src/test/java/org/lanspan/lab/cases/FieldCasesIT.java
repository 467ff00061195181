package org.lanspan.lab.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.lanspan.lab.LabTest;

/** A few short ones of the cases that itests/field-cases plays, side by side. */
@LabTest
@Tag("alone")
class FieldCasesIT {
  @TestFactory
  List<DynamicTest> lanspanGetsItRight() {
    return Stream.of(
            "wake", "reboot", "move-from-clients", "after-type", "legacy-many", "host-names")
        .map(
            name -> {
              CompletableFuture<CaseResult> verdict =
                  FieldCases.begin(FieldCases.named(name), GatewayKind.LANSPAN);
              return dynamicTest(
                  name,
                  () -> assertThat(verdict.join()).as(name).isEqualTo(new CaseResult.Right()));
            })
        .toList();
  }
}

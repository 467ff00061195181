package org.lanspan.lab;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.lanspan.lab.programs.FetchedPrograms;

/**
 * A test class that runs in a lab. A {@link Lab} parameter of a {@code @BeforeAll} method is shared
 * by the class; one of a test method is that test's own.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(LabExtension.class)
public @interface LabTest {
  /** Whether it also needs the {@link FetchedPrograms}. */
  boolean peers() default false;
}

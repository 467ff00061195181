<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>org.lanspan.crypto</artifactId>
  <description>DNSSEC signatures and key files, with only the classes of Bouncy Castle that they reach.</description>

  <dependencies>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
      <version>1.87</version>
      <!-- The classes that are reached are in this bundle, so the jar is not shipped. -->
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <configuration>
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.artifactId}
            Import-Package: !org.jspecify.*, !org.bouncycastle.*, *
            -includeresource: @${project.build.directory}/bcprov-reached.jar, \
              @bcprov-jdk18on-[0-9.]*.jar!/META-INF/LICENSE.md
            -noextraheaders: true
            -reproducible: true
            -noimportjava: true
          ]]></bnd>
        </configuration>
      </plugin>
      <!-- ProGuard must see which methods override the JDK's, and not every JDK has jmods. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${project.build.directory}/jdk"/>
                <exec executable="${java.home}/bin/jimage" failonerror="true">
                  <arg line="extract --include regex:/java.base/javax?/.*"/>
                  <arg value="--dir=${project.build.directory}/jdk"/>
                  <arg file="${java.home}/lib/modules"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- bnd embeds whole packages, which reach most of the library. This keeps what is called. -->
      <plugin>
        <groupId>com.github.wvengen</groupId>
        <artifactId>proguard-maven-plugin</artifactId>
        <version>2.7.0</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>proguard</goal>
            </goals>
            <configuration>
              <injar>classes</injar>
              <outjar>bcprov-reached.jar</outjar>
              <outFilter>org/bouncycastle/**.class</outFilter>
              <includeDependency>false</includeDependency>
              <addMavenDescriptor>false</addMavenDescriptor>
              <obfuscate>false</obfuscate>
              <silent>true</silent>
              <assembly>
                <inclusions>
                  <inclusion>
                    <groupId>org.bouncycastle</groupId>
                    <artifactId>bcprov-jdk18on</artifactId>
                    <filter>org/bouncycastle/**.class</filter>
                  </inclusion>
                </inclusions>
              </assembly>
              <options>
                <option>-keep class org.lanspan.crypto.** { *; }</option>
                <option>-keepclassmembers enum ** { *; }</option>
                <option>-libraryjars '${project.build.directory}/jdk/java.base'</option>
                <option>-dontoptimize</option>
                <option>-dontwarn</option>
                <option>-dontnote</option>
              </options>
            </configuration>
          </execution>
        </executions>
        <dependencies>
          <!-- The plugin's own version cannot read the classes of JDK 25. -->
          <dependency>
            <groupId>com.guardsquare</groupId>
            <artifactId>proguard-base</artifactId>
            <version>7.10.0</version>
          </dependency>
          <dependency>
            <groupId>com.guardsquare</groupId>
            <artifactId>proguard-core</artifactId>
            <version>9.4.0</version>
          </dependency>
        </dependencies>
      </plugin>
      <!-- The tests again, on the jar that ships and without the whole library. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <trimStackTrace>true</trimStackTrace>
              <includes>
                <include>**/*Test.java</include>
              </includes>
              <classpathDependencyExcludes>
                <exclude>org.bouncycastle:bcprov-jdk18on</exclude>
              </classpathDependencyExcludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

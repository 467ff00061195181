<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>lanspan</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>features</artifactId>
  <packaging>pom</packaging>
  <description>Named bundle sets. Each NAME.bndrun here is resolved into target/resolved, and indexed in target/repository.</description>

  <!-- Every shipped bundle, one a line. The distribution holds exactly these and what they bring. -->
  <dependencies>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.reactor</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.link</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.ratelimit</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.policy</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.mdns</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.dns</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.identity</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.dnssec</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.proxy</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.push</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.llq</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.srp</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.advertise</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.share</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.relay.server</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.relay.client</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.sleep</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.config</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.hncp</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.control</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.diagnosis</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.status</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.lanspan</groupId><artifactId>org.lanspan.update</artifactId><version>${project.version}</version></dependency>

    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.framework</artifactId><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.function</artifactId><version>1.2.0</version><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.promise</artifactId><version>1.3.0</version><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.scr</artifactId><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.configadmin</artifactId><exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-resolver-maven-plugin</artifactId>
        <version>7.1.0</version>
        <configuration>
          <outputBndrunDir>${project.build.directory}/resolved</outputBndrunDir>
          <failOnChanges>false</failOnChanges>
          <reportOptional>false</reportOptional>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>resolve</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <!-- bnd's output names the source file by its absolute path, which must not be shipped. -->
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${project.build.directory}/shipped"/>
                <copy todir="${project.build.directory}/shipped">
                  <fileset dir="${project.build.directory}/resolved" includes="*.bndrun"/>
                  <filterchain>
                    <linecontains negate="true">
                      <contains value="-include"/>
                    </linecontains>
                  </filterchain>
                </copy>
                <delete dir="${project.build.directory}/repository"/>
                <java sourcefile="${project.basedir}/src/IndexFeatures.java" classpathref="maven.plugin.classpath" fork="true" failonerror="true">
                  <jvmarg line="${test.jvm.flags}"/>
                  <arg file="${project.build.directory}/shipped"/>
                  <arg file="${project.build.directory}/repository"/>
                  <arg pathref="maven.runtime.classpath"/>
                </java>
              </target>
            </configuration>
          </execution>
        </executions>
        <dependencies>
          <dependency>
            <groupId>biz.aQute.bnd</groupId>
            <artifactId>biz.aQute.bndlib</artifactId>
            <version>${bnd.version}</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>

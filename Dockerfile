FROM maven:3.9-eclipse-temurin-17 AS build
# -Pconfluent adds Confluent's serializers.
ARG MAVEN_FLAGS=
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -ntp -Dquick -Dmaven.test.skip=true $MAVEN_FLAGS -pl cli -am package \
    && cp cli/target/cli-*.jar cli/target/lib/

# Not Alpine: the native code of OR-Tools needs glibc.
FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --no-create-home ripple && install -d -m 700 -o ripple /var/lib/ripple
COPY --from=build /source/cli/target/lib /opt/ripple/lib
COPY bin/ripple /opt/ripple/bin/ripple
COPY docker/ripple.properties /etc/ripple/ripple.properties
ENV PATH=/opt/ripple/bin:$PATH RIPPLE_HTTP_ALLOWED_HOSTS=
USER 10001
VOLUME /var/lib/ripple
EXPOSE 8080
ENTRYPOINT ["ripple"]
CMD ["run", "--config", "/etc/ripple/ripple.properties"]

package org.costate.web;

import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.Paths;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.costate.fit.FitResult;
import org.costate.imports.table.Tables;
import org.costate.web.body.JsonMergePatch;
import org.costate.web.errors.ProblemDocument;
import org.costate.web.io.ApiJson;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.properties.SwaggerUiConfigProperties;
import org.springdoc.core.properties.SwaggerUiOAuthProperties;
import org.springdoc.core.providers.ObjectMapperProvider;
import org.springdoc.webmvc.ui.SwaggerIndexPageTransformer;
import org.springdoc.webmvc.ui.SwaggerIndexTransformer;
import org.springdoc.webmvc.ui.SwaggerWelcomeCommon;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.io.ClassPathResource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Completes the OpenAPI document that springdoc draws from the controllers and records. What the
 * Java types cannot say stands in {@code openapi-patch.yaml}, which is merged over it.
 */
@Configuration(proxyBeanMethods = false)
class OpenApiConfiguration {
  private static final String PATCH = "openapi-patch.yaml";

  /** Few users ask for the document, so springdoc's many parts are made at the first such call. */
  @Bean
  static BeanFactoryPostProcessor lazySpringdoc() {
    return beans -> {
      for (String name : beans.getBeanDefinitionNames()) {
        BeanDefinition bean = beans.getBeanDefinition(name);
        if (String.valueOf(bean.getFactoryBeanName()).startsWith("org.springdoc.")) {
          bean.setLazyInit(true);
        }
      }
    };
  }

  /** The web server takes springdoc's own at start-up, and with it a second JSON library. */
  @Bean
  SwaggerIndexTransformer swaggerPage(
      ObjectProvider<SwaggerUiConfigProperties> settings,
      ObjectProvider<SwaggerUiOAuthProperties> login,
      ObjectProvider<SwaggerWelcomeCommon> welcome,
      ObjectProvider<ObjectMapperProvider> mappers) {
    return (request, resource, chain) ->
        new SwaggerIndexPageTransformer(
                settings.getObject(), login.getObject(), welcome.getObject(), mappers.getObject())
            .transform(request, resource, chain);
  }

  @Bean
  @Lazy
  @DependsOn("modelConverterRegistrar")
  OpenApiCustomizer completion() {
    return api -> {
      ModelConverters.getInstance(true)
          .readAll(ProblemDocument.class)
          .forEach(api.getComponents()::addSchemas);
      try {
        BeanUtils.copyProperties(patched(api), api);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      sortRoutesAndSchemas(api);
      api.getPaths().values().stream()
          .flatMap(path -> path.readOperations().stream())
          .forEach(operation -> complete(operation, api.getComponents().getParameters()));
      Operation table = Objects.requireNonNull(api.getPaths().get("/imports/table")).getPost();
      new TreeMap<>(Tables.QUERY_PARAMETERS)
          .forEach(
              (name, meaning) ->
                  table.addParametersItem(
                      new QueryParameter()
                          .name(name)
                          .description(meaning)
                          .schema(new StringSchema())));
    };
  }

  /**
   * Schemas are named after simple class names, so the result's Solver would clash with the
   * request's.
   */
  @Bean
  @Lazy
  ModelConverter distinctNames() {
    return (type, context, chain) -> {
      if (Json31.mapper().constructType(type.getType()).hasRawClass(FitResult.Solver.class)) {
        type.setName("SolverUsed");
      }
      return chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
    };
  }

  private static OpenAPI patched(OpenAPI api) throws IOException {
    JsonNode patch;
    try (InputStream text = new ClassPathResource(PATCH).getInputStream()) {
      patch = ApiJson.MAPPER.valueToTree(new Yaml().load(text));
    }
    JsonNode whole = ApiJson.MAPPER.readTree(Json31.mapper().writeValueAsBytes(api));
    JsonMergePatch.merge((ObjectNode) whole, (ObjectNode) patch);
    return Json31.mapper().readValue(whole.toString(), OpenAPI.class);
  }

  /**
   * Keeps the stored document stable. Nothing else is sorted, because Swagger UI opens on the first
   * media type and the first example.
   */
  private static void sortRoutesAndSchemas(OpenAPI api) {
    Paths routes = new Paths();
    routes.putAll(new TreeMap<>(api.getPaths()));
    api.setPaths(routes);
    api.getComponents().setSchemas(new TreeMap<>(api.getComponents().getSchemas()));
  }

  /** Gives an operation its errors, and its parameters the descriptions that routes share. */
  private static void complete(Operation operation, Map<String, Parameter> shared) {
    operation.getResponses().addApiResponse("default", new ApiResponse().$ref("Problem"));
    List<Parameter> parameters = operation.getParameters();
    if (parameters != null) {
      parameters.replaceAll(
          one ->
              one.getDescription() == null && shared.containsKey(one.getName())
                  ? new Parameter().$ref(one.getName())
                  : one);
    }
  }
}

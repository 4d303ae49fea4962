package sigmaforge.targets.image;

import java.io.IOException;
import java.lang.module.FindException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleDescriptor.Requires;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import sigmaforge.codegen.ClassPathEntry;
import sigmaforge.codegen.GeneratedFilter;
import sigmaforge.modeldsl.diagnostics.BadInputException;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.image.platform.TargetStore;
import sigmaforge.targets.image.platform.Toolchain;

/**
 * An application's modules, checked and made ready for jlink. The device serves the application's own filter class, so
 * the self-test and the bench test the very code that the application calls.
 */
final class ApplicationModules {
    private final List<Jar> jars = new ArrayList<>();
    private final String main;

    private record Jar(Path path, ModuleDescriptor module, SortedMap<String, byte[]> files) {}

    ApplicationModules(Application application, Toolchain toolchain) throws IOException {
        for (Path path : application.modules()) {
            ModuleDescriptor module = descriptor(path);
            if (!module.name().equals(ModuleJars.RUNTIME)) {
                checkProvidesNoEstimator(module);
                jars.add(new Jar(path, module, new ClassPathEntry(path).files("")));
            }
        }
        toolchain.modules().ifPresent(this::checkRequirements);
        main = moduleOfMain(application.mainClass()) + "/" + application.mainClass();
    }

    List<String> names() {
        return jars.stream().map(jar -> jar.module().name()).toList();
    }

    /** The main class with its module, as {@code java -m} takes it. */
    String main() {
        return main;
    }

    /** Writes each module as a jar. The one that holds the filter is made to provide it as a service. */
    void write(GeneratedFilter filter, Path folder) throws IOException {
        provide(filter);
        for (Jar jar : jars) {
            ModuleJars.writeJar(
                    jar.files(), folder.resolve("user-" + jar.module().name() + ".jar"));
        }
    }

    private void provide(GeneratedFilter filter) {
        String file = "/" + filter.source().className() + ".class";
        for (Jar jar : jars) {
            for (Map.Entry<String, byte[]> entry : jar.files().entrySet()) {
                if (entry.getKey().endsWith(file) && ClassFiles.holdsConstant(entry.getValue(), filter.fingerprint())) {
                    String provider = entry.getKey().replaceFirst("\\.class$", "");
                    jar.files()
                            .replaceAll((name, bytes) -> name.endsWith(ModuleJars.DESCRIPTOR)
                                    ? ClassFiles.withProvider(bytes, Estimator.class, provider)
                                    : bytes);
                    return;
                }
            }
        }
        throw new BadInputException("the application has no " + filter.source().className() + " of this model with "
                + filter.recipe() + "; generate it with the same model, recipe and settings as the image");
    }

    private static ModuleDescriptor descriptor(Path path) {
        String cause = "it has no module-info.class";
        try {
            Optional<ModuleDescriptor> found = ModuleFinder.of(path).findAll().stream()
                    .map(ModuleReference::descriptor)
                    .filter(module -> !module.isAutomatic())
                    .findFirst();
            if (found.isPresent()) {
                return found.get();
            }
        } catch (FindException e) {
            cause = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
        }
        throw new BadInputException("an image holds only modules, and " + path + " is none: " + cause
                + ". Give your own code a module-info.java that requires " + ModuleJars.RUNTIME
                + ", and give scope provided to a library that is not needed at run time");
    }

    private static void checkProvidesNoEstimator(ModuleDescriptor module) {
        if (module.provides().stream().anyMatch(provides -> provides.service().equals(Estimator.class.getName()))) {
            throw new BadInputException("the module " + module.name() + " provides an Estimator, which bin/filter would"
                    + " take for the image's filter; remove that line from its module-info.java");
        }
    }

    /** jlink would take a module that the target lacks from its own platform. */
    private void checkRequirements(TargetStore.Modules target) {
        for (Jar jar : jars) {
            for (Requires requires : jar.module().requires()) {
                if (ModuleFinder.ofSystem().find(requires.name()).isPresent()
                        && !requires.modifiers().contains(Requires.Modifier.STATIC)
                        && !Files.exists(target.jmods().resolve(requires.name() + ".jmod"))) {
                    throw new BadInputException(jar.module().name() + " requires " + requires.name()
                            + ", which is not among the modules added for " + target.target() + "; run: "
                            + target.target().addCommand() + " --java " + target.java());
                }
            }
        }
    }

    private String moduleOfMain(String mainClass) {
        for (Jar jar : jars) {
            byte[] bytes = jar.files().get(mainClass.replace('.', '/') + ".class");
            if (bytes != null) {
                if (!ClassFiles.declaresMethod(bytes, "main")) {
                    throw new BadInputException("the main class " + mainClass + " declares no method main");
                }
                return jar.module().name();
            }
        }
        throw new BadInputException("the main class " + mainClass + " is in none of "
                + jars.stream().map(Jar::path).toList());
    }
}

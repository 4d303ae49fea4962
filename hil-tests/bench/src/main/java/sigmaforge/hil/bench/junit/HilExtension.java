package sigmaforge.hil.bench.junit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import sigmaforge.codegen.FilterGenerator;
import sigmaforge.hil.bench.Bench;
import sigmaforge.hil.bench.Trial;
import sigmaforge.modeldsl.ModelReader;
import sigmaforge.modeldsl.model.Model;
import sigmaforge.runtime.Estimator;
import sigmaforge.targets.host.compile.CompiledFilter;
import sigmaforge.targets.image.Image;
import sigmaforge.targets.image.Linker;
import sigmaforge.targets.image.platform.Target;
import sigmaforge.targets.image.platform.TemporaryFolder;
import sigmaforge.targets.image.platform.Toolchain;

/**
 * Gives tests a {@link Bench}, or the device itself as an {@link Estimator} whose verdict is asserted after the test.
 *
 * <pre>{@code
 * @RegisterExtension
 * static final HilExtension ROBOT = HilExtension.of(Path.of("robot.ssm")).target("linux-aarch64");
 *
 * @Test
 * void survivesABadLink(Bench bench) {
 *     bench.fault("lose=0.05").maxRmse("x", 0.05).scenario("circle").assertPassed();
 * }
 * }</pre>
 *
 * <p>The image is linked on first use, and serves every test that shares the extension, until the JVM exits.
 */
@SuppressWarnings("InvalidBlockTag") // Error Prone does not know the standard tag that hides a method from users.
public final class HilExtension implements ParameterResolver, AfterEachCallback {
    private final Path modelFile;
    private final List<String> settings = new ArrayList<>();
    private final ExtensionContext.Namespace namespace = ExtensionContext.Namespace.create(this);
    private @Nullable String recipe;
    private @Nullable Target target;
    private @Nullable String address;
    private @Nullable CompiledFilter filter;
    private @Nullable Image image;

    private HilExtension(Path modelFile) {
        this.modelFile = modelFile;
    }

    public static HilExtension of(Path modelFile) {
        return new HilExtension(modelFile);
    }

    /** As {@code --filter}. */
    public HilExtension filter(String recipe) {
        this.recipe = recipe;
        return this;
    }

    /** As {@code --set}. */
    public HilExtension set(String setting) {
        settings.add(setting);
        return this;
    }

    /** As {@code --target}. */
    public HilExtension target(String name) {
        target = Target.named(name);
        return this;
    }

    /** As {@code --image}. */
    public synchronized HilExtension image(Path folder) {
        image = Image.open(folder);
        return this;
    }

    /**
     * The image that the tests run.
     *
     * @hidden
     */
    public synchronized Image image() {
        if (image == null) {
            Toolchain toolchain = Toolchain.find(target == null ? Target.host() : target, Optional.empty());
            image = Linker.link(
                    compiled(), toolchain, TemporaryFolder.temporary().resolve("image"));
        }
        return image;
    }

    /** As {@code --connect}. */
    public HilExtension connect(String address) {
        this.address = address;
        return this;
    }

    /** A bench with the default settings. */
    public Bench bench() {
        return address == null ? Bench.of(compiled(), this::image) : Bench.connectedTo(compiled(), address);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == Bench.class || type == Estimator.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (parameter.getParameter().getType() == Bench.class) {
            return bench();
        }
        return context.getStore(namespace)
                .getOrComputeIfAbsent(Trial.class, key -> bench().start(), Trial.class)
                .device();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        try (Trial trial = context.getStore(namespace).remove(Trial.class, Trial.class)) {
            if (trial != null) {
                trial.verdict().assertPassed();
            }
        }
    }

    /**
     * The host's filter, with which the device is compared.
     *
     * @hidden
     */
    public synchronized CompiledFilter compiled() {
        if (filter == null) {
            Model model = ModelReader.read(modelFile, settings).model();
            filter = CompiledFilter.of(FilterGenerator.generate(
                    model, recipe == null ? model.recipe() : ModelReader.recipe(recipe), "filters"));
        }
        return filter;
    }
}

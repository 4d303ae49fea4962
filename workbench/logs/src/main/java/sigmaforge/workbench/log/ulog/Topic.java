package sigmaforge.workbench.log.ulog;

/** One instance of a logged topic. A vehicle with two GPS receivers has instances 0 and 1 of the same name. */
record Topic(String name, int instance) {
    /** Of a subscription message: the instance, the id that its samples carry, and the name. */
    static Topic of(Messages subscription) {
        return new Topic(
                subscription.text(3), Byte.toUnsignedInt(subscription.payload().get(0)));
    }

    static int id(Messages subscription) {
        return subscription.unsignedShort(1);
    }

    /** As a mapping names it. */
    String qualifier() {
        return instance == 0 ? name : name + "_" + instance;
    }
}

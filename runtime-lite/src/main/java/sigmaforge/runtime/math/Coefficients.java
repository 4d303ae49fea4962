package sigmaforge.runtime.math;

/** Polynomials in z = x², in rising order, and constants. The tests derive each of them from its series. */
final class Coefficients {

    /** π/2 less {@code Math.PI / 2}. */
    static final double HALF_PI_ERROR = 0x1.1a62633145c07p-54;

    // Constants in two parts. A head is short, so its product with a count is exact.
    static final double QUARTER_TURN_HEAD = 0x1.921fb54p0;
    static final double QUARTER_TURN_TAIL = 0x1.10b4611a62633p-30;
    static final double LN2_HEAD = 0x1.62e42fefa38p-1;
    static final double LN2_TAIL = 0x1.ef35793c7673p-45;

    // (sin(x)/x - 1) / z
    static final double SMALL_SIN_0 = -0x1.5555555555555p-3;
    static final double SMALL_SIN_1 = 0x1.1111111110348p-7;
    static final double SMALL_SIN_2 = -0x1.a01a0193d8ap-13;
    static final double SMALL_SIN_3 = 0x1.71ddfd515be3fp-19;
    static final double SMALL_SIN_4 = -0x1.ad6c4f1a22283p-26;

    // (cos x - 1) / z
    static final double SMALL_COS_0 = -0x1.ffffffffffffcp-2;
    static final double SMALL_COS_1 = 0x1.555555555288bp-5;
    static final double SMALL_COS_2 = -0x1.6c16c1582dcf8p-10;
    static final double SMALL_COS_3 = 0x1.a0199e7f3fa74p-16;
    static final double SMALL_COS_4 = -0x1.271b7e399cdf8p-22;

    // (j_1(x)/x - 1/3) / z
    static final double SMALL_BESSEL_0 = -0x1.1111111111111p-5;
    static final double SMALL_BESSEL_1 = 0x1.38138138130b9p-10;
    static final double SMALL_BESSEL_2 = -0x1.71de3a4ee2da9p-16;
    static final double SMALL_BESSEL_3 = 0x1.0cfe95836f8c2p-22;
    static final double SMALL_BESSEL_4 = -0x1.0856fc4f34d6fp-29;

    // (atan(x)/x - 1) / z
    static final double ATAN_0 = -0x1.5555555555555p-2;
    static final double ATAN_1 = 0x1.9999999999112p-3;
    static final double ATAN_2 = -0x1.24924923dbfefp-3;
    static final double ATAN_3 = 0x1.c71c710b5f037p-4;
    static final double ATAN_4 = -0x1.745ce6bc426ep-4;
    static final double ATAN_5 = 0x1.3b0c9e28cc76bp-4;
    static final double ATAN_6 = -0x1.1075047d14685p-4;
    static final double ATAN_7 = 0x1.d20252845940fp-5;
    static final double ATAN_8 = -0x1.3c283a6750a52p-5;

    /** For each quadrant, a and b of the leading term a + bx, then (value / leading term - 1) / z. */
    static final double[] QUADRANTS = {
        0,
        1,
        -0x1.5555555555555p-3,
        0x1.111111111111p-7,
        -0x1.a01a01a019936p-13,
        0x1.71de3a54605efp-19,
        -0x1.ae645412644fap-26,
        0x1.61217ebd40fa6p-33,
        -0x1.ab17a53f4fb0ep-41,
        1,
        0,
        -0x1.0p-1,
        0x1.5555555555551p-5,
        -0x1.6c16c16c15d75p-10,
        0x1.a01a019de0c0bp-16,
        -0x1.27e4f8e43e2acp-22,
        0x1.1eea7ed4345aap-29,
        -0x1.8ff9a378d7e64p-37,
        0,
        -1,
        -0x1.5555555555555p-3,
        0x1.111111111111p-7,
        -0x1.a01a01a019936p-13,
        0x1.71de3a54605efp-19,
        -0x1.ae645412644fap-26,
        0x1.61217ebd40fa6p-33,
        -0x1.ab17a53f4fb0ep-41,
        -1,
        0,
        -0x1.0p-1,
        0x1.5555555555551p-5,
        -0x1.6c16c16c15d75p-10,
        0x1.a01a019de0c0bp-16,
        -0x1.27e4f8e43e2acp-22,
        0x1.1eea7ed4345aap-29,
        -0x1.8ff9a378d7e64p-37,
    };

    /** The angles of slopes 0, 1/2, 1, 2 and ∞, then the same less π, each followed by its rounding error. */
    static final double[] DIRECTIONS = {
        0.0,
        0.0,
        0x1.dac670561bb4fp-2,
        0x1.a2b7f222f65e2p-56,
        0x1.921fb54442d18p-1,
        0x1.1a62633145c07p-55,
        0x1.1b6e192ebbe44p0,
        0x1.b1b466a88828ep-54,
        0x1.921fb54442d18p0,
        0x1.1a62633145c07p-54,
        -0x1.921fb54442d18p1,
        -0x1.1a62633145c07p-53,
        -0x1.56c6e7397f5aep1,
        -0x1.660b64ece6f4bp-53,
        -0x1.2d97c7f3321d2p1,
        -0x1.a79394c9e8a0ap-54,
        -0x1.0468a8ace4df6p1,
        -0x1.0620bf7406affp-55,
        -0x1.921fb54442d18p0,
        -0x1.1a62633145c07p-54,
    };

    /** (tan(x)/x - 1) / z. */
    static final double[] TAN = {
        0x1.5555555555555p-2,
        0x1.111111111111cp-3,
        0x1.ba1ba1ba1a3b6p-5,
        0x1.664f488357d99p-6,
        0x1.226e353d288c4p-7,
        0x1.d6d3d9bc6890fp-9,
        0x1.7da29ec4668dfp-10,
        0x1.3563ff26189a2p-11,
        0x1.f47aae3f19b93p-13,
        0x1.9e79aa5d53175p-14,
        0x1.1b94e4386eb73p-15,
        0x1.ca76067e084aep-16,
        -0x1.5f261f70fab48p-17,
        0x1.4b6d3bd38a37dp-16,
        -0x1.4a86567f43c3cp-17,
        0x1.0a96446b5a8efp-18,
    };

    /** (asin(x)/x - 1) / z. */
    static final double[] ASIN = {
        0x1.5555555555555p-3,
        0x1.333333333338dp-4,
        0x1.6db6db6dab8c8p-5,
        0x1.f1c71c7ab773bp-6,
        0x1.6e8ba111cbee1p-6,
        0x1.1c4efed112cabp-6,
        0x1.c990696debaebp-7,
        0x1.7b059b3392a26p-7,
        0x1.3b30e2d3c9943p-7,
        0x1.31ebcb0b5078p-7,
        0x1.871a6f82ebbb1p-9,
        0x1.42c6c63a56585p-6,
        -0x1.3e98e91fb5af7p-6,
        0x1.e739909fa5471p-6,
    };

    /** (sinh(x)/x - 1) / z. */
    static final double[] SINH = {
        0x1.5555555555555p-3, 0x1.111111111148p-7,
        0x1.a01a019efd64dp-13, 0x1.71de3c70ec04bp-19,
        0x1.ae60ba3f252p-26, 0x1.63fdb2ef8b938p-33,
    };

    /** (tanh(x)/x - 1) / z. */
    static final double[] TANH = {
        -0x1.5555555555555p-2, 0x1.1111111111045p-3,
        -0x1.ba1ba1b9faef3p-5, 0x1.664f48728080bp-6,
        -0x1.226e314248089p-7, 0x1.d6d29e5e0f64ap-9,
        -0x1.7d88165b6f7a3p-10, 0x1.33d3a76c9f3dep-11,
        -0x1.daf8da7decbe2p-13, 0x1.110efc96af737p-14,
    };

    /** (exp x - 1 - x) / x², in x. */
    static final double[] EXP = {
        0x1.0p-1, 0x1.5555555555555p-3,
        0x1.5555555555557p-5, 0x1.1111111111112p-7,
        0x1.6c16c16c15a3fp-10, 0x1.a01a01a018f9cp-13,
        0x1.a01a01a9fac1bp-16, 0x1.71de3a5cc2c9fp-19,
        0x1.27e4d3eb7f83dp-22, 0x1.ae6423b98db6fp-26,
        0x1.1f7f7c3c5e32ep-29, 0x1.61ccff1e7c2f8p-33,
    };

    /** (2 atanh(x)/x - 2 - 2z/3) / z². */
    static final double[] LOG = {
        0x1.999999999999ap-2, 0x1.2492492492524p-2,
        0x1.c71c71c6e9cdep-3, 0x1.745d177b4c229p-3,
        0x1.3b139587c063ap-3, 0x1.1118d76442769p-3,
        0x1.df7998651ab3ep-4, 0x1.e04f4fc7be266p-4,
    };

    /** The bits of 1/2π. The first word is the whole part. */
    static final long[] TURNS_PER_RADIAN = {
        0x0000000000000000L, 0x28be60db9391054aL, 0x7f09d5f47d4d3770L,
        0x36d8a5664f10e410L, 0x7f9458eaf7aef158L, 0x6dc91b8e909374b8L,
        0x01924bba82746487L, 0x3f877ac72c4a69cfL, 0xba208d7d4baed121L,
        0x3a671c09ad17df90L, 0x4e64758e60d4ce7dL, 0x272117e2ef7e4a0eL,
        0xc7fe25fff7816603L, 0xfbcbc462d6829b47L, 0xdb4d9fb3c9f2c26dL,
        0xd3d18fd9a797fa8bL, 0x5d49eeb1faf97c5eL, 0xcf41ce7de294a4baL,
        0x9afed7ec47e35742L, 0x1580cc11bf1edaeaL, 0xfc33ef0826bd0d87L,
    };

    private Coefficients() {}
}

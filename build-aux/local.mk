EXTRA_DIST += \
	.clang-format \
	.clang-tidy \
	bootstrap \
	build-aux/demo.bash \
	build-aux/lint \
	build-aux/packages.bash \
	tests/.clang-tidy

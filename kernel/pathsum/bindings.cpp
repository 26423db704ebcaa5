#include <nanobind/nanobind.h>

#include "pathsum/partial_sums.h"

namespace nb = nanobind;
using exactdd::pathsum::PartialSums;

NB_MODULE(pathsum, module) {
    nb::class_<PartialSums>(module, "PartialSums")
        .def(nb::init<PartialSums::Word>())
        .def("grow", &PartialSums::grow)
        .def("mix", &PartialSums::mix)
        .def("fold", &PartialSums::fold)
        .def("exchange", &PartialSums::exchange)
        .def("total", &PartialSums::total);
}

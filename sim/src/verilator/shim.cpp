// The C interface through which Rust drives a Verilated model. Rust reads and writes the pins in
// place, so a clock cycle costs two calls however many pins there are.
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "Vmodel.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_fst_c.h"
#endif

#define EXPORT extern "C" __attribute__((visibility("default")))

struct Pin {
    const char* name;
    void* data;
    std::size_t bytes;  // Of all its elements
    std::size_t bits;   // Of one element
};

struct Context : VerilatedContext {
    bool stopped = false;
    std::string place;  // Of the first assertion that failed
};

// Verilator's own would abort the process.
void vl_stop(const char* path, int line, const char*) {
    auto* const context = static_cast<Context*>(Verilated::threadContextp());
    if (context->stopped) return;
    const std::string file = path;
    context->place = file.substr(file.rfind('/') + 1) + ":" + std::to_string(line);
    context->stopped = true;
}

struct Instance {
    Context context;
    std::unique_ptr<Vmodel> model;
    std::vector<Pin> pins;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> waveform;
#endif
};

// A seed of zero starts every register and memory at zero. `waveform` may be null.
EXPORT Instance* keyloom_create(int seed, const char* waveform) {
    auto* const instance = new Instance;
    Verilated::threadContextp(&instance->context);
    instance->context.threads(1);
    instance->context.randReset(seed == 0 ? 0 : 2);
    instance->context.randSeed(seed);
    instance->context.traceEverOn(waveform != nullptr);
    instance->model = std::make_unique<Vmodel>(&instance->context);

    Vmodel& model = *instance->model;
#define PIN(member, name, bits) \
    instance->pins.push_back({name, &model.member, sizeof(model.member), bits});
#include "pins.inc"

#if VM_TRACE
    if (waveform != nullptr) {
        instance->waveform = std::make_unique<VerilatedFstC>();
        model.trace(instance->waveform.get(), 99);
        instance->waveform->open(waveform);
    }
#endif
    return instance;
}

// Null past the last pin.
EXPORT const Pin* keyloom_pin(const Instance* instance, std::size_t index) {
    return index < instance->pins.size() ? &instance->pins[index] : nullptr;
}

// Each evaluation is half a cycle of 300 MHz in the waveform, whose unit is a picosecond.
EXPORT void keyloom_evaluate(Instance* instance) {
    Verilated::threadContextp(&instance->context);
    instance->model->eval();
#if VM_TRACE
    if (instance->waveform) instance->waveform->dump(instance->context.time());
    instance->context.timeInc(1667);
#endif
}

// Null if no assertion has failed since the last call.
EXPORT const char* keyloom_failed_assertion(Instance* instance) {
    if (!instance->context.stopped) return nullptr;
    instance->context.stopped = false;
    return instance->context.place.c_str();
}

EXPORT void keyloom_destroy(Instance* instance) {
    Verilated::threadContextp(&instance->context);
    instance->model->final();
    delete instance;
}

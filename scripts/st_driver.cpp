// Runs a file of Structured Text on the virtual machine of pyplcopen, for the tests of tctkit-deploy.
// The arguments are the file and the period in milliseconds. Each line of input has the byte of inputs
// for one scan, and is answered with the byte of outputs, the fault and the last event.
#include <fstream>
#include <iostream>
#include <sstream>

#include "st/st.h"

namespace st = plcopen::core::st;

int main(int, char **arguments) {
    std::stringstream source;
    source << std::ifstream(arguments[1]).rdbuf();
    st::CompileOptions options;
    options.max_code_bytes = 1 << 24;
    options.max_vars_bytes = 1 << 20;
    const st::CompileResult compiled = st::compile(source.str(), options);
    for (const st::Diagnostic &one : compiled.diagnostics) {
        std::cerr << "line " << one.line << ": " << st::to_string(one.code) << " " << one.message << "\n";
    }
    alignas(8) static unsigned char memory[1 << 22], signals[1 << 16];
    static st::ProcessImage image;
    static st::Instance machine;
    const auto ok = plcopen::core::rt::ErrorCode::ok;
    const long long period = std::stoll(arguments[2]) * 1000000;
    if (!compiled.ok || image.load(compiled.program, signals, sizeof signals) != ok) return 1;
    if (machine.load(compiled.program, memory, sizeof memory, period, &image) != ok) return 2;
    for (int scan = 1, typed; std::cin >> typed; scan++) {
        unsigned char inputs = typed, outputs = 0;
        std::size_t written;
        std::uint64_t version;
        if (image.submit_input(&inputs, 1, scan) != ok || machine.scan(1 << 24) != st::ScanError::ok) return 3;
        if (image.output_snapshot(&outputs, 1, written, version) != ok) return 4;
        const auto value = [](const char *name) { return machine.value_i64(machine.find(name)); };
        std::cout << int(outputs) << " " << value("fault") << " " << value("last_event") << std::endl;
    }
}

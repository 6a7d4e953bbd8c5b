/* Fits a regression from two raw files, saves and reloads the model, and prints one prediction per target sample.
 *
 *   cc example.c -I artifacts/native -L artifacts/native -lmsa -Wl,-rpath,"$PWD/artifacts/native" -o example
 *   ./example source.bin target.bin model.msa [name=value ...]
 *
 * Each file holds three int64 (samples, bands, channels), the covariances, and one label per sample (NaN if unknown). */
#include <stdio.h>
#include <stdlib.h>

#include "msa.h"

static void check(msa_status status) {
    if (status != MSA_OK) {
        fprintf(stderr, "%s\n", msa_last_error());
        exit((int)status);
    }
}

static msa_domain read_domain(const char *path) {
    int64_t shape[3];
    FILE *file = fopen(path, "rb");
    if (file && fread(shape, sizeof shape, 1, file) == 1) {
        size_t entries = (size_t)shape[0] * (size_t)shape[1] * (size_t)shape[2] * (size_t)shape[2], count = entries + (size_t)shape[0];
        double *data = calloc(count, sizeof *data);
        if (data && count >= entries && fread(data, sizeof *data, count, file) == count) {
            fclose(file);
            return (msa_domain){.covariances = data, .samples = shape[0], .bands = shape[1], .channels = shape[2], .values = data + entries, .name = path};
        }
    }

    fprintf(stderr, "Cannot read %s.\n", path);
    exit(MSA_INVALID_INPUT);
}

int main(int count, char **arguments) {
    if (count < 4) {
        fprintf(stderr, "Usage: example SOURCE TARGET MODEL [name=value ...]\n");
        return MSA_INVALID_INPUT;
    }

    msa_domain source = read_domain(arguments[1]), target = read_domain(arguments[2]);
    msa_options options = (msa_options)arguments + 4;

    msa_engine_info engine;
    check(msa_engine(NULL, &engine));
    fprintf(stderr, "%d lanes, %s back end\n", engine.lanes, engine.native ? "native" : "managed");

    msa_model *model;
    check(msa_fit(&source, 1, &target, options, &model));
    check(msa_save(model, arguments[3]));
    check(msa_model_free(model));

    /* An acquisition program would start here, and feed samples as they arrive. */
    msa_predictor *predictor;
    check(msa_load(arguments[3], &model));
    check(msa_predictor_create(model, NULL, &predictor));
    for (int64_t i = 0; i < target.samples; i++) {
        double prediction;
        check(msa_predictor_run(predictor, target.covariances + i * target.bands * target.channels * target.channels, &prediction));
        printf("%.17g\n", prediction);
    }

    check(msa_predictor_free(predictor));
    check(msa_model_free(model));
    free((void *)source.covariances);
    free((void *)target.covariances);
    return 0;
}

// Sends batches in the background, with a FreeRTOS task for each bus. A task sleeps while its bytes are on the
// wires, so XS computes the next frame meanwhile even on a chip with one core.
#include "batch.h"
#include "esp32_sender.h"

#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#define I2C_SENDERS 2
#define SPI_SENDER I2C_SENDERS
#define SENDERS (I2C_SENDERS + 1)
#define ADDRESS_COUNT 128
#define NO_FAILURE (-1)
#define I2C_CLOCKS_PER_BYTE 9
#define SPI_CLOCKS_PER_BYTE 8
#define TASK_STACK_BYTES 2560
// It outranks XS, so that the next transfer starts as soon as the last has ended.
#define TASK_PRIORITY 10

typedef struct {
	// Whoever uses the bus holds this. For a batch the XS task takes it, and the sender's task gives it back.
	SemaphoreHandle_t turn;
	StaticSemaphore_t turnStorage;
	bool isOpen;
	SenderWires wires;
	// The task and the batch are made when first needed, and then kept for the next show.
	TaskHandle_t task;
	uint8_t *batch;
	uint32_t length;
	uint32_t failedAddresses[ADDRESS_COUNT / 32];
	volatile bool anyFailed;
} Sender;

static Sender senders[SENDERS];

static void __attribute__((constructor)) createTurns(void)
{
	for (int i = 0; i < SENDERS; i++)
		senders[i].turn = xSemaphoreCreateCountingStatic(1, 1, &senders[i].turnStorage);
}

static void awaitBatch(Sender *sender)
{
	xSemaphoreTake(sender->turn, portMAX_DELAY);
	xSemaphoreGive(sender->turn);
}

void glowbus_finish_senders(void)
{
	for (int i = 0; i < SENDERS; i++)
		awaitBatch(&senders[i]);
}

void glowbus_hold_i2c_senders(void)
{
	for (int i = 0; i < I2C_SENDERS; i++)
		xSemaphoreTake(senders[i].turn, portMAX_DELAY);
}

void glowbus_release_i2c_senders(void)
{
	for (int i = 0; i < I2C_SENDERS; i++)
		xSemaphoreGive(senders[i].turn);
}

static bool isSPI(const Sender *sender)
{
	return sender == &senders[SPI_SENDER];
}

static bool hasFailed(const Sender *sender, int address)
{
	return sender->failedAddresses[address / 32] >> address % 32 & 1;
}

static void sendBatch(Sender *sender)
{
	TransferResult result = TRANSFER_SENT;

	for (uint32_t at = 0; at < sender->length; at += TRANSFER_HEADER + sender->batch[at + TRANSFER_COUNT]) {
		const uint8_t *transfer = sender->batch + at;
		uint8_t address = transfer[TRANSFER_ADDRESS];
		if (hasFailed(sender, address))
			continue;
		if (result != TRANSFER_BUS_HUNG) {
			result = (isSPI(sender) ? glowbus_spi_transfer : glowbus_i2c_transfer)(
				&sender->wires, address, transfer + TRANSFER_HEADER, transfer[TRANSFER_COUNT]);
		}
		if (result != TRANSFER_SENT) {
			sender->failedAddresses[address / 32] |= 1u << address % 32;
			sender->anyFailed = true;
		}
	}
}

static void sendBatches(void *argument)
{
	Sender *sender = argument;

	while (true) {
		ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
		sendBatch(sender);
		xSemaphoreGive(sender->turn);
	}
}

static bool prepareTask(Sender *sender)
{
	if (!sender->batch)
		sender->batch = malloc(BATCH_BYTES);
	if (sender->batch && !sender->task)
		xTaskCreate(sendBatches, "sender", TASK_STACK_BYTES, sender, TASK_PRIORITY, &sender->task);
	return sender->task != NULL;
}

// The arguments are (spi, clock pin, other pin, hz, time-out). It returns the number of the sender.
void glowbus_sender_open(xsMachine *the)
{
	int number = xsmcTest(xsArg(0)) ? SPI_SENDER : senders[0].isOpen ? 1 : 0;
	Sender *sender = &senders[number];

	if (sender->isOpen)
		xsUnknownError("the controller is in use");
	if (!prepareTask(sender))
		xsUnknownError("no memory to send in the background");
	sender->wires.clockPin = xsmcToInteger(xsArg(1));
	sender->wires.otherPin = xsmcToInteger(xsArg(2));
	sender->wires.hz = xsmcToInteger(xsArg(3));
	sender->wires.timeoutMs = xsmcToInteger(xsArg(4));
	sender->isOpen = true;
	xsmcSetInteger(xsResult, number);
}

// The last argument of each function below is the number of the sender.
static Sender *argumentSender(xsMachine *the)
{
	uint32_t number = xsmcToInteger(xsArg(xsmcArgc - 1));

	if (number >= SENDERS || !senders[number].isOpen)
		xsUnknownError("the sender is closed");
	return &senders[number];
}

void glowbus_sender_send(xsMachine *the)
{
	Sender *sender = argumentSender(the);
	uint32_t length;
	const uint8_t *bytes = glowbus_argument_batch(the, &length);
	uint32_t clocks = length * (isSPI(sender) ? SPI_CLOCKS_PER_BYTE : I2C_CLOCKS_PER_BYTE);

	xSemaphoreTake(sender->turn, portMAX_DELAY);
	memcpy(sender->batch, bytes, length);
	sender->length = length;
	xTaskNotifyGive(sender->task);
	xsmcSetInteger(xsResult, glowbus_wire_ms(clocks, sender->wires.hz));
}

void glowbus_sender_finish(xsMachine *the)
{
	awaitBatch(argumentSender(the));
}

void glowbus_sender_take_failure(xsMachine *the)
{
	Sender *sender = argumentSender(the);

	xsmcSetInteger(xsResult, NO_FAILURE);
	if (!sender->anyFailed)
		return;
	awaitBatch(sender);
	for (int address = 0; address < ADDRESS_COUNT; address++) {
		if (hasFailed(sender, address)) {
			sender->failedAddresses[address / 32] &= ~(1u << address % 32);
			xsmcSetInteger(xsResult, address);
			return;
		}
	}
	sender->anyFailed = false;
}

void glowbus_sender_close(xsMachine *the)
{
	Sender *sender = argumentSender(the);

	awaitBatch(sender);
	memset(sender->failedAddresses, 0, sizeof(sender->failedAddresses));
	sender->anyFailed = sender->isOpen = false;
}
